#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "clients/capture/sources/source.h"
#include "common/base/units.h"

namespace mirrorlab::capture {

enum class Hand { kAny, kLeft, kRight };

/// @throws std::invalid_argument unless the text is any, left or right.
Hand ParseHand(const std::string& text);

struct SourceOptions {
  Hand hand = Hand::kAny;
  /// The LeapC library's file or folder. Empty to look in the usual places.
  std::string leap_library;
  /// Silence for this long is trouble. After three times as long, a Leap source connects anew.
  int64_t patience_ns = kSecondNs;
};

/// Opens `leap`, `leap-ws[:URL]` or `stdin`. A service or device that is absent is no error: see Source::Trouble.
/// @throws std::invalid_argument for another spec or a bad URL; std::runtime_error if there is no usable LeapC.
std::unique_ptr<Source> OpenSource(const std::string& spec, const SourceOptions& options = {});

}  // namespace mirrorlab::capture
