#pragma once

#include <memory>
#include <string>
#include <vector>

namespace mirrorlab::server {

struct ServerOptions {
  std::string database = "mirrorlab.db";
  std::string listen = "127.0.0.1:27551";
  std::string http;                     ///< HOST:PORT of the console. Empty for none.
  std::vector<std::string> http_names;  ///< See HttpOptions::public_names.
  bool allow_plaintext = false;         ///< Listen beyond loopback without encryption.
  std::string tls_certificate_file;
  std::string tls_key_file;
  std::string public_address;  ///< For invitations. Empty: where it listens.
  double code_lifetime_s = 86'400;
  std::string name;              ///< Empty: the stored one, or a random one on first start.
  std::string admin_token;       ///< Used on first start. Empty: one is made and written to DATABASE.token.
  bool new_admin_token = false;  ///< Replace the admin's token as on first start.
  int most_sessions = 2000;
  int most_unbatched = 320;  ///< See Crowd.
};

/// A running server. Destroying it commits what it has and leaves open sessions for the next one.
class Server {
 public:
  /// @throws std::exception naming why it cannot start.
  explicit Server(const ServerOptions& options);
  ~Server();

  /// HOST:PORT, with the port that it really has.
  [[nodiscard]] const std::string& address() const { return address_; }

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
  std::string address_;
};

}  // namespace mirrorlab::server
