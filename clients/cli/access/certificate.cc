#include "common/net/certificate.h"

#include "clients/cli/access/commands.h"
#include "clients/cli/remote/output.h"
#include "common/base/errors.h"
#include "common/base/platform.h"
#include "common/formats/atomic_file.h"

namespace mirrorlab::cli {
namespace {

struct CertificateArguments {
  std::vector<std::string> hosts;
  std::string out = "mirrorlab";
  int days = 825;  // The longest that Safari accepts.
  bool json = false;
};

void WriteCertificate(CertificateArguments arguments) {
  const std::string certificate_file = arguments.out + ".crt";
  const std::string key_file = arguments.out + ".key";
  for (const std::string& file : {certificate_file, key_file}) {
    if (std::filesystem::exists(file))
      Refuse("{} exists, and stations may rely on it. Remove it, or give another --out.", file);
  }
  arguments.hosts.insert(arguments.hosts.end(), {"localhost", "127.0.0.1", "::1"});
  const net::KeyPair pair = net::MakeCertificate(arguments.hosts, arguments.days);
  WritePrivateFile(key_file, pair.key_pem);
  formats::AtomicFile file(certificate_file);
  file.Write(pair.certificate_pem);
  file.Commit();
  const std::string fingerprint = net::FingerprintOf(pair.certificate_pem);
  if (arguments.json)
    return PrintJson({{"certificate", certificate_file}, {"key", key_file}, {"fingerprint", fingerprint}});
  fmt::print("For the server:     --tls-cert {} --tls-key {}\nFor experimenters:  MIRRORLAB_FINGERPRINT={}\n",
             certificate_file, key_file, fingerprint);
}

}  // namespace

void AddCertificateCommand(CLI::App& app) {
  const auto arguments = std::make_shared<CertificateArguments>();
  CLI::App& command = *app.add_subcommand("certificate", "Make a TLS certificate and key for a server");
  command.footer("Example:\n  mirrorlab certificate lab.example.org --out lab");
  command.add_option("host,--host", arguments->hosts, "The server's names or addresses, besides loopback's");
  command.add_option("--out", arguments->out, "Write NAME.crt and NAME.key")->type_name("NAME")->capture_default_str();
  command.add_option("--days", arguments->days, "How long browsers accept it")
      ->check(CLI::Range(1, 36500))
      ->capture_default_str();
  command.add_flag("--json", arguments->json, "Print JSON");
  command.callback([arguments] { WriteCertificate(*arguments); });
}

}  // namespace mirrorlab::cli
