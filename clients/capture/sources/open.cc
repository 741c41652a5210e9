#include "clients/capture/sources/open.h"

#include "clients/capture/sources/leapc_source.h"
#include "clients/capture/sources/line_source.h"
#include "clients/capture/sources/websocket_source.h"
#include "common/base/errors.h"
#include "common/base/platform.h"

namespace mirrorlab::capture {

Hand ParseHand(const std::string& text) {
  if (text == "any") return Hand::kAny;
  if (text == "left") return Hand::kLeft;
  if (text == "right") return Hand::kRight;
  Refuse("the hand is '{}', but must be any, left or right", text);
}

std::unique_ptr<Source> OpenSource(const std::string& spec, const SourceOptions& options) {
  if (spec == "leap") return OpenLeapC(options);
  if (spec == "leap-ws") return OpenLeapWebSocket("127.0.0.1", options);
  if (spec.starts_with("leap-ws:")) return OpenLeapWebSocket(spec.substr(spec.find(':') + 1), options);
  if (spec == "stdin") return OpenLines(ReadStandardInput, options);
  Refuse("there is no source '{}': use leap, leap-ws[:URL], replay:FILE, stdin or, on the display, mouse", spec);
}

}  // namespace mirrorlab::capture
