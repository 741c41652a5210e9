#pragma once

#include <memory>
#include <string>

#include "clients/capture/sources/open.h"
#include "clients/capture/sources/websocket.h"

namespace mirrorlab::capture {

/// Reads [ws://]HOST[:PORT][/PATH], with the Leap's own port and path as defaults. @throws std::invalid_argument
WebSocketAddress ParseLeapUrl(const std::string& url);

/// The index fingertip's x in millimetres, from the Leap service's WebSocket server or Ultraleap's bridge.
std::unique_ptr<Source> OpenLeapWebSocket(const std::string& url, const SourceOptions& options);

}  // namespace mirrorlab::capture
