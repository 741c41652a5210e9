#include "common/net/channel.h"

#include <absl/synchronization/mutex.h>
#include <grpc/support/log.h>
#include <grpcpp/client_context.h>
#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>
#include <grpcpp/security/tls_certificate_verifier.h>

#include <algorithm>
#include <cctype>
#include <charconv>

#include "common/base/errors.h"
#include "common/net/certificate.h"
#include "common/net/invitation.h"

namespace mirrorlab::net {
namespace {

namespace tls = grpc::experimental;

constexpr const char* kOtherCertificate = "its certificate does not have the fingerprint that was given";

/// Accepts one certificate, whatever its names, dates and issuer. TLS itself proves that the server has its key.
class PinnedCertificate final : public tls::ExternalCertificateVerifier {
 public:
  explicit PinnedCertificate(std::string fingerprint) : fingerprint_(std::move(fingerprint)) {}

  bool Verify(tls::TlsCustomVerificationCheckRequest* request, std::function<void(grpc::Status)>,
              grpc::Status* status) override {
    const grpc::string_ref pem = request->peer_cert();
    *status = FingerprintOf({pem.begin(), pem.end()}) == fingerprint_
                  ? grpc::Status::OK
                  : grpc::Status(grpc::UNAUTHENTICATED, kOtherCertificate);
    return true;
  }
  void Cancel(tls::TlsCustomVerificationCheckRequest*) override {}

 private:
  std::string fingerprint_;
};

std::shared_ptr<grpc::ChannelCredentials> CredentialsFor(const std::string& trust) {
  if (trust.empty()) return grpc::InsecureChannelCredentials();
  if (trust == kPublicTrust) return grpc::SslCredentials({});
  const auto verifier = tls::ExternalCertificateVerifier::Create<PinnedCertificate>(CheckedFingerprint(trust));
  tls::TlsChannelCredentialsOptions options;
  options.set_verify_server_certs(false);
  options.set_check_call_host(false);
  options.set_certificate_verifier(verifier);
  return tls::TlsCredentials(options);
}

}  // namespace

HostAndPort SplitAddress(const std::string& address) {
  const size_t colon = address.rfind(':');
  HostAndPort split{address.substr(0, colon), -1};
  const char* end = address.data() + address.size();
  const bool numeric = colon != std::string::npos && std::from_chars(&address[colon + 1], end, split.port).ptr == end;
  if (!numeric || split.host.empty() || split.port < 0 || split.port > 65535) {
    Refuse("\"{}\" is not an address. Give HOST:PORT, such as {}.", address, kDefaultAddress);
  }
  if (split.host.starts_with('[') && split.host.ends_with(']'))
    split.host = split.host.substr(1, split.host.size() - 2);
  return split;
}

bool IsLoopback(const std::string& host) {
  return host == "localhost" || host == "::1" ||
         (host.starts_with("127.") && host.find_first_not_of("0123456789.") == std::string::npos);
}

std::string CheckedToken(const std::string& token) {
  constexpr const char* kSpace = " \t\r\n";
  const size_t first = token.find_first_not_of(kSpace);
  std::string trimmed =
      first == std::string::npos ? "" : token.substr(first, token.find_last_not_of(kSpace) + 1 - first);
  if (trimmed.empty() || std::ranges::any_of(trimmed, [](unsigned char byte) { return byte < ' ' || byte > '~'; })) {
    Refuse("a token must be one line of plain ASCII text");
  }
  return trimmed;
}

std::shared_ptr<grpc::ChannelInterface> OpenChannel(const std::string& address, const std::string& trust) {
  SplitAddress(address);
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, kKeepaliveMs);
  arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  arguments.SetInt(GRPC_ARG_HTTP2_BDP_PROBE, 0);  // Its pings would add a message to each of ours.
  arguments.SetInt(GRPC_ARG_ENABLE_RETRIES, 0);
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);  // A web proxy's buffering would spoil the timing.
  arguments.SetMaxReceiveMessageSize(-1);
  return grpc::CreateCustomChannel("dns:///" + address, CredentialsFor(trust), arguments);
}

std::string WhyUnreachable(const std::string& error, const std::string& trust) {
  if (error.find(kOtherCertificate) != std::string::npos) return kOtherCertificate;
  // All that a client without TLS sees of a server with it.
  const bool dropped = error.find("Socket closed") != std::string::npos || error.find("reset") != std::string::npos;
  return trust.empty() && dropped ? error + "; if it has TLS, give its --fingerprint" : error;
}

std::string RouteOf(const std::string& text) {
  std::string route;
  for (const unsigned char character : text.substr(0, text.find('-'))) {
    if (std::isalnum(character) != 0) route += static_cast<char>(std::tolower(character));
  }
  return route;
}

void AddRoute(grpc::ClientContext& context, const std::string& text) {
  // Without a hyphen the text has no route, and all of it may be secret.
  if (text.find('-') != std::string::npos) context.AddMetadata("mirrorlab-route", RouteOf(text));
}

std::string NormalizeJoinCode(const std::string& typed) {
  const size_t first = typed.find_first_not_of(" \t");
  const size_t split = typed.find_first_of("- ", first);
  if (split == std::string::npos) return typed;
  std::string code = RouteOf(typed.substr(0, split));
  int count = 0;
  for (const unsigned char character : typed.substr(split)) {
    if (std::isalnum(character) == 0) continue;
    if (count++ % 4 == 0) code += '-';
    const auto lower = static_cast<char>(std::tolower(character));
    code += lower == 'o' ? '0' : lower == 'i' || lower == 'l' ? '1' : lower;
  }
  return code;
}

void QuietenGrpc() {
  // Debian's build has this debugging aid on, which takes a lock of the whole process for each of gRPC's own.
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
  if (std::getenv("GRPC_VERBOSITY") == nullptr) {
    gpr_set_log_function([](gpr_log_func_args* line) {
      if (std::string_view(line->message).starts_with("assertion"))
        fmt::print(stderr, "gRPC {}:{}: {}\n", line->file, line->line, line->message);
    });
  }
}

}  // namespace mirrorlab::net
