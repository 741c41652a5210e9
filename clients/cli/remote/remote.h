#pragma once

#include <grpcpp/channel.h>
#include <grpcpp/client_context.h>

#include <CLI/CLI.hpp>

namespace mirrorlab::cli {

/// Where a command finds its data.
struct Place {
  std::string server;
  std::string token_file;
  std::string database;  ///< If set, the file is used and no server.
  std::string fingerprint;
  bool tls = false;
};

/// What a Place says of its server, which is written [NAME@]HOST:PORT[/FINGERPRINT] like an invitation.
struct Endpoint {
  std::string name;  ///< Which of the servers behind a proxy. Empty for the proxy's default.
  std::string address;
  std::string trust;  ///< As in a net::Invitation.
};
Endpoint EndpointOf(const Place& place);

/// --fingerprint and --tls.
void AddTrustOptions(CLI::App& command, Place& place);
/// Those, --server and --token-file.
void AddServerOptions(CLI::App& command, Place& place);
/// As above, with --db as the alternative.
void AddPlaceOptions(CLI::App& command, Place& place);

/// An experimenter's connection. A call that fails throws std::runtime_error with the server's words.
class Remote {
 public:
  explicit Remote(const Place& place);

  /// As in `remote.Call(&v1::TrialService::Stub::ListTrials, request)`.
  template <typename Stub, typename Request, typename Response>
  Response Call(grpc::Status (Stub::*method)(grpc::ClientContext*, const Request&, Response*), const Request& request,
                const std::string& route = "") const {
    Stub stub(channel_);
    Response response;
    Check((stub.*method)(NewContext(std::chrono::seconds(60), route).get(), request, &response));
    return response;
  }

  /// `route` is a session's id, or empty for the server that was named.
  [[nodiscard]] std::unique_ptr<grpc::ClientContext> NewContext(std::chrono::seconds limit,
                                                                const std::string& route = "") const;
  void Check(const grpc::Status& status) const;
  [[nodiscard]] const std::shared_ptr<grpc::ChannelInterface>& channel() const { return channel_; }
  [[nodiscard]] const Endpoint& endpoint() const { return endpoint_; }

 private:
  Endpoint endpoint_;
  std::string token_;
  std::shared_ptr<grpc::ChannelInterface> channel_;
};

/// Refuses text that the protocol cannot carry.
CLI::Validator Utf8();

}  // namespace mirrorlab::cli
