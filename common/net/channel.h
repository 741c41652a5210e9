#pragma once

#include <memory>
#include <string>

namespace grpc {
class ChannelInterface;
class ClientContext;
}  // namespace grpc

namespace mirrorlab::net {

/// Below 32768, from where the system hands out ports to outgoing connections, one of which could be in the way.
inline constexpr const char* kDefaultAddress = "127.0.0.1:27551";

/// Enough for the longest signature that a live trial may use.
inline constexpr int kLargestRequestBytes = 32 << 20;

/// Clients ping an idle connection this often, and servers allow it.
inline constexpr int kKeepaliveMs = 10'000;

/// With PERMISSION_DENIED, what a server tells a station whose participant has been erased.
inline constexpr const char* kErasedMessage =
    "this participant has been erased, and the server takes no more of their data";

struct HostAndPort {
  std::string host;  ///< Without the brackets of an IPv6 address.
  int port = 0;
};

/// @throws std::invalid_argument unless it is HOST:PORT.
HostAndPort SplitAddress(const std::string& address);

bool IsLoopback(const std::string& host);

/// The token without the white space around it.
/// @throws std::invalid_argument unless it can travel as metadata.
std::string CheckedToken(const std::string& token);

/// A channel with a connection of its own, so that a new one never inherits a dead link or a back-off.
/// `trust` is as in an Invitation. A server with another certificate fails the handshake, and so is sent nothing.
std::shared_ptr<grpc::ChannelInterface> OpenChannel(const std::string& address, const std::string& trust = "");

/// gRPC's words for a failed connection, made plainer where TLS is the cause.
std::string WhyUnreachable(const std::string& error, const std::string& trust);

/// The server's short name, with which a join code, a credential or a session's id begins.
std::string RouteOf(const std::string& text);

/// Sends that name as `mirrorlab-route`, for a proxy to route on.
void AddRoute(grpc::ClientContext& context, const std::string& text);

/// A join code as the server made it, from one that was heard or typed: in any case, with spaces or without its later
/// hyphens, with O for 0 and I or L for 1.
std::string NormalizeJoinCode(const std::string& typed);

/// Sends gRPC's own log lines, but for its failed assertions, nowhere, unless GRPC_VERBOSITY asks for them. We report
/// its failures ourselves.
void QuietenGrpc();

}  // namespace mirrorlab::net
