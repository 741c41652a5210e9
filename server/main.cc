#include <spdlog/spdlog.h>

#include <thread>

#include "common/base/platform.h"
#include "common/net/channel.h"
#include "common/program/program.h"
#include "server/server.h"
#include "server/settings/config_file.h"
#include "server/settings/json_log.h"

namespace mirrorlab {
namespace {

void Serve(const server::ServerOptions& options) {
  CatchStopSignals();
  net::QuietenGrpc();
  const server::Server running(options);
  while (!StopRequested()) std::this_thread::sleep_for(std::chrono::milliseconds(50));
  spdlog::info("stopping; open sessions carry on at the next start");
}

}  // namespace
}  // namespace mirrorlab

int main(int argc, char** argv) {
  using namespace mirrorlab;
  server::ServerOptions options;
  std::string log_format = "text";
  bool failed = false;
  const int code = RunProgram(argc, argv, "mirrorlab-server", [&](CLI::App& app) {
    app.description("Hosts mirror-game sessions and stores every trial.");
    app.footer(
        "On first start the admin's token is taken from MIRRORLAB_TOKEN, or made and written to FILE.token.\n\n"
        "Example:\n  mirrorlab-server --db lab.db --listen 127.0.0.1:27551");
    server::AddConfigOption(app);
    app.add_option("--db", options.database, "The SQLite file, on a local disk; made if missing")
        ->type_name("FILE")
        ->capture_default_str();
    app.add_option("--listen", options.listen, "Where to listen; port 0 takes a free one")
        ->type_name("HOST:PORT")
        ->capture_default_str();
    app.add_option("--http", options.http, "Serve the console here, with the same certificate; port 0 takes a free one")
        ->type_name("HOST:PORT");
    app.add_option("--http-name", options.http_names, "The host name of a reverse proxy in front of a loopback console")
        ->type_name("NAME");
    app.add_option("--tls-cert", options.tls_certificate_file,
                   "A PEM certificate, such as `mirrorlab certificate` makes")
        ->type_name("FILE");
    app.add_option("--tls-key", options.tls_key_file, "Its key")->type_name("FILE");
    app.add_option("--public-address", options.public_address, "The address in invitations [where it listens]")
        ->type_name("HOST:PORT");
    app.add_option("--code-lifetime", options.code_lifetime_s, "How long a join code works")
        ->type_name("S")
        ->check(CLI::Range(0.001, 604'800.0))
        ->capture_default_str();
    app.add_flag("--allow-plaintext", options.allow_plaintext, "Listen beyond loopback without encryption");
    app.add_option("--name", options.name, "The short name that join codes begin with; remembered");
    app.add_flag("--new-admin-token", options.new_admin_token, "Replace the admin's token, as on first start");
    app.add_option("--max-sessions", options.most_sessions, "Refuse new sessions while this many are open")
        ->check(CLI::Range(1, 1'000'000))
        ->capture_default_str();
    app.add_option("--batch-above", options.most_unbatched, "Ask for longer batches while more sessions are attended")
        ->check(CLI::Range(1, 1'000'000))
        ->capture_default_str();
    app.add_option("--log-format", log_format, "Of the lines on standard error")
        ->check(CLI::IsMember({"text", "json"}))
        ->capture_default_str();
    app.callback([&] {
      if (const char* token = std::getenv("MIRRORLAB_TOKEN")) options.admin_token = token;
      if (log_format == "text") return Serve(options);
      server::LogAsJson();
      try {
        Serve(options);
      } catch (const std::exception& error) {
        spdlog::critical("{}", error.what());
        failed = true;
      }
    });
  });
  return failed ? 1 : code;
}
