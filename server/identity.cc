#include "server/identity.h"

#include <spdlog/spdlog.h>
#include <unistd.h>

#include <array>

#include "common/base/errors.h"
#include "common/base/identifiers.h"
#include "common/formats/text.h"
#include "common/net/certificate.h"
#include "common/net/channel.h"
#include "server/api/access.h"

namespace mirrorlab::server {

Tls LoadTls(const ServerOptions& options) {
  if (options.tls_certificate_file.empty() != options.tls_key_file.empty())
    Refuse("--tls-cert and --tls-key go together");
  if (options.tls_key_file.empty()) return {};
  const net::KeyPair pair{formats::ReadBytes(options.tls_certificate_file), formats::ReadBytes(options.tls_key_file)};
  const std::string fingerprint = net::FingerprintOf(pair.certificate_pem);
  if (fingerprint.empty()) Refuse("{} has no certificate in PEM form", options.tls_certificate_file);
  if (!net::Matches(pair)) {
    Refuse("{} is not the key of {}, in PEM form and without a passphrase", options.tls_key_file,
           options.tls_certificate_file);
  }
  spdlog::info("the certificate's fingerprint is {}", fingerprint);
  return {pair.certificate_pem, pair.key_pem, fingerprint};
}

std::string PublicHost(const ServerOptions& options) {
  const std::string& address = options.public_address.empty() ? options.listen : options.public_address;
  const std::string host = net::SplitAddress(address).host;
  if (host != "0.0.0.0" && host != "::") return address.substr(0, address.rfind(':'));
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  spdlog::warn("invitations name this machine {}. If stations know it otherwise, give --public-address.", name.data());
  return name.data();
}

std::string SettleName(store::Writer& writer, const ServerOptions& options) {
  constexpr size_t kLongestName = 12;
  if (options.name != net::RouteOf(options.name) || options.name.size() > kLongestName) {
    Refuse("the name \"{}\" must be at most {} lower-case letters and digits", options.name, kLongestName);
  }
  const auto stored = store::ServerSetting(writer.reader(), "name");
  if (stored && (options.name.empty() || options.name == *stored)) return *stored;
  std::string name = options.name;
  // A name that is read out with a join code should have nothing that can be taken for a letter.
  while (name.empty() || (options.name.empty() && name.find_first_of("01") != std::string::npos)) name = RandomText(3);
  store::SetServerSetting(writer, "name", name);
  return name;
}

void SettleAdminToken(store::Writer& writer, const ServerOptions& options) {
  if (HasAdminToken(writer.reader()) && !options.new_admin_token) {
    if (!options.admin_token.empty() && !IsAdminToken(writer.reader(), options.admin_token)) {
      spdlog::warn("MIRRORLAB_TOKEN is not this database's token and is ignored; --new-admin-token would make it so");
    }
    return;
  }
  if (!options.admin_token.empty()) return SetAdminToken(writer, net::CheckedToken(options.admin_token));
  const std::string token = RandomText(32);
  const std::string file = options.database + ".token";
  WritePrivateFile(file, token + "\n");
  SetAdminToken(writer, token);
  spdlog::info("the admin's token is in {}", file);
}

}  // namespace mirrorlab::server
