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

void AddServerOptions(CLI::App& command, Place& place) {
  command.add_option("--server", place.server, fmt::format("The server [{}]", net::kDefaultAddress))
      ->type_name("HOST:PORT");
  command.add_option("--token-file", place.token_file, "A file with your token, in place of MIRRORLAB_TOKEN")
      ->type_name("FILE")
      ->envname("MIRRORLAB_TOKEN_FILE");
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

Remote::Remote(const Place& place)
    : address_(place.server.empty() ? net::kDefaultAddress : place.server), token_(TokenFor(place)) {
  net::QuietenGrpc();
  if (place.tls) trust_ = net::kPublicTrust;
  if (!place.fingerprint.empty()) trust_ = net::CheckedFingerprint(place.fingerprint);
  channel_ = net::OpenChannel(address_, trust_);
}

std::unique_ptr<grpc::ClientContext> Remote::NewContext(std::chrono::seconds limit, const std::string& route) const {
  auto context = std::make_unique<grpc::ClientContext>();
  context->set_deadline(std::chrono::system_clock::now() + limit);
  context->AddMetadata("authorization", "Bearer " + token_);
  net::AddRoute(*context, route);
  return context;
}

void Remote::Check(const grpc::Status& status) const {
  if (status.ok()) return;
  if (channel_->GetState(false) != GRPC_CHANNEL_READY)
    Fail("cannot reach a server at {} ({})", address_, net::WhyUnreachable(status.error_message(), trust_));
  if (status.error_code() == grpc::UNIMPLEMENTED) Fail("the server at {} is too old for this command", address_);
  Fail("{}", status.error_message());
}

CLI::Validator Utf8() {
  return {[](const std::string& text) { return formats::ToUtf8(text) == text ? "" : "the text is not UTF-8"; }, ""};
}

}  // namespace mirrorlab::cli
