#include "clients/cli/remote/remote.h"

#include "common/base/errors.h"
#include "common/formats/text.h"
#include "common/net/channel.h"
#include "common/net/invitation.h"

namespace mirrorlab::cli {
namespace {

std::string TokenFor(const Place& place) {
  if (!place.token_file.empty()) {
    return net::CheckedToken(formats::DecodeText(formats::ReadBytes(place.token_file), place.token_file));
  }
  const char* token = std::getenv("MIRRORLAB_TOKEN");
  if (token == nullptr || *token == '\0') {
    Refuse("this needs a token. Set MIRRORLAB_TOKEN, or give --token-file; a new server writes DATABASE.token.");
  }
  return net::CheckedToken(token);
}

}  // namespace

Endpoint EndpointOf(const Place& place) {
  const std::string server = place.server.empty() ? net::kDefaultAddress : place.server;
  net::Invitation parsed = net::ParseInvitation(server.find('@') == std::string::npos ? "@" + server : server);
  if (parsed.code != net::RouteOf(parsed.code))
    Refuse("a server's name, before the @, is lower-case letters and digits");
  if (parsed.trust.empty() && !place.fingerprint.empty()) parsed.trust = net::CheckedFingerprint(place.fingerprint);
  if (parsed.trust.empty() && place.tls) parsed.trust = net::kPublicTrust;
  return {parsed.code, parsed.address, parsed.trust};
}

void AddServerOptions(CLI::App& command, Place& place) {
  command
      .add_option("--server", place.server,
                  fmt::format("The server; behind a proxy, NAME@HOST:PORT [{}]", net::kDefaultAddress))
      ->type_name("HOST:PORT");
  command.add_option("--token-file", place.token_file, "A file with your token, in place of MIRRORLAB_TOKEN")
      ->type_name("FILE")
      ->envname("MIRRORLAB_TOKEN_FILE");
  AddTrustOptions(command, place);
}

void AddTrustOptions(CLI::App& command, Place& place) {
  command
      .add_option("--fingerprint", place.fingerprint, "Use TLS, and accept only the certificate with this fingerprint")
      ->type_name("SHA256")
      ->envname("MIRRORLAB_FINGERPRINT");
  command.add_flag("--tls", place.tls, "Use TLS, with a publicly trusted certificate");
}

void AddPlaceOptions(CLI::App& command, Place& place) {
  AddServerOptions(command, place);
  command.add_option("--db", place.database, "A database file, in place of a server")
      ->type_name("FILE")
      ->excludes("--server");
}

Remote::Remote(const Place& place) : endpoint_(EndpointOf(place)), token_(TokenFor(place)) {
  net::QuietenGrpc();
  channel_ = net::OpenChannel(endpoint_.address, endpoint_.trust);
}

std::unique_ptr<grpc::ClientContext> Remote::NewContext(std::chrono::seconds limit, const std::string& route) const {
  auto context = std::make_unique<grpc::ClientContext>();
  context->set_deadline(std::chrono::system_clock::now() + limit);
  context->AddMetadata("authorization", "Bearer " + token_);
  net::AddRoute(*context, route.empty() && !endpoint_.name.empty() ? endpoint_.name + "-" : route);
  return context;
}

void Remote::Check(const grpc::Status& status) const {
  if (status.ok()) return;
  if (channel_->GetState(false) != GRPC_CHANNEL_READY)
    Fail("cannot reach a server at {} ({})", endpoint_.address,
         net::WhyUnreachable(status.error_message(), endpoint_.trust));
  if (status.error_code() == grpc::UNIMPLEMENTED)
    Fail("the server at {} is too old for this command", endpoint_.address);
  Fail("{}", status.error_message());
}

CLI::Validator Utf8() {
  return {[](const std::string& text) { return formats::ToUtf8(text) == text ? "" : "the text is not UTF-8"; }, ""};
}

}  // namespace mirrorlab::cli
