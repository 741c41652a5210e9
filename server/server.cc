#include "server/server.h"

#include <spdlog/spdlog.h>

#include "common/base/errors.h"
#include "common/net/channel.h"
#include "common/store/erasure.h"
#include "server/grpc/listener.h"
#include "server/http/console/routes.h"
#include "server/http/listener.h"
#include "server/identity.h"

namespace mirrorlab::server {
namespace {

/// More threads than cores, so that the system shares time between a slow step and the other sessions.
int SessionThreads() { return 2 + static_cast<int>(std::thread::hardware_concurrency()); }

void RequireEncryption(const std::string& address, const ServerOptions& options) {
  if (net::IsLoopback(net::SplitAddress(address).host) || !options.tls_key_file.empty() || options.allow_plaintext)
    return;
  Refuse(
      "{} is beyond loopback, where tokens and data would travel unencrypted. Give --tls-cert and --tls-key, "
      "or --allow-plaintext to accept that.",
      address);
}

HttpOptions HttpOptionsOf(const ServerOptions& options, const Tls& tls) {
  const net::HostAndPort address = net::SplitAddress(options.http);
  return {address.host, address.port, tls.certificate_pem, tls.key_pem, options.http_names};
}

void MakeRoomForClients(int most_sessions) {
  constexpr int64_t kFilesPerSession = 4;  // Two stations of two clients.
  constexpr int64_t kOtherFiles = 100;
  const int64_t files = RaiseOpenFileLimit();
  if (files >= kOtherFiles + kFilesPerSession * most_sessions) return;
  spdlog::warn("the system allows {} open files, enough for {} sessions of two people. Raise `ulimit -Hn` for more.",
               files, std::max<int64_t>(0, files - kOtherFiles) / kFilesPerSession);
}

}  // namespace

struct Server::Parts {
  explicit Parts(const ServerOptions& options)
      : writer(options.database),
        readers(options.database),
        crowd(options.most_unbatched),
        recorder(writer, [this](bool healthy) { SetServing(healthy); }),
        registry(workers, recorder, readers, clock, crowd, options.most_sessions) {}

  ~Parts() {
    http.reset();
    std::unique_ptr<GrpcListener> closing;
    {
      const std::lock_guard lock(listener_mutex);
      closing = std::move(listener);
    }
    closing.reset();
    // Each round stores what gathered during the one before. Stations' spools keep anything later.
    try {
      for (int round = 0; round < 2; ++round) recorder.Commit([](store::Writer&) {});
    } catch (const StatusError&) {  // The recorder has logged the disk's failure.
    }
    workers.Stop();
    recorder.Stop();
    registry.Clear();
  }

  void SetServing(bool serving) {
    const std::lock_guard lock(listener_mutex);
    if (listener) listener->SetServing(serving);
  }

  store::Writer writer;
  Readers readers;
  ServerClock clock;
  Crowd crowd;
  Workers workers{SessionThreads()};
  std::mutex listener_mutex;
  std::unique_ptr<GrpcListener> listener;
  Recorder recorder;
  Registry registry;
  Context context{"", registry, recorder, readers, clock};
  std::unique_ptr<HttpListener> http;
};

Server::Server(const ServerOptions& options) {
  const net::HostAndPort asked = net::SplitAddress(options.listen);
  const Tls tls = LoadTls(options);
  RequireEncryption(options.listen, options);
  if (!options.http.empty()) RequireEncryption(options.http, options);
  parts_ = std::make_unique<Parts>(options);
  MakeRoomForClients(options.most_sessions);
  // The recorder has no work yet, so the writer is still ours.
  store::Writer& writer = parts_->writer;
  writer.Transact([&] {
    parts_->context.name = SettleName(writer, options);
    parts_->clock = ServerClock::Load(writer);
    SettleAdminToken(writer, options);
  });
  try {
    store::Scrub(writer);
  } catch (const store::DiskError& error) {
    spdlog::warn("the file may still hold bytes of an erased participant: {}", error.what());
  }
  // gRPC would settle for one of the two addresses of "localhost", and so share the port with another server.
  const std::string host =
      asked.host == "localhost" ? "127.0.0.1" : options.listen.substr(0, options.listen.rfind(':'));
  parts_->context.tls = tls;
  parts_->context.code_lifetime_ns = ToNanoseconds(options.code_lifetime_s);
  parts_->context.public_host = PublicHost(options);
  auto listener = std::make_unique<GrpcListener>(parts_->context, fmt::format("{}:{}", host, asked.port));
  address_ = fmt::format("{}:{}", host, listener->port());
  parts_->context.public_port =
      options.public_address.empty() ? listener->port() : net::SplitAddress(options.public_address).port;
  {
    const std::lock_guard lock(parts_->listener_mutex);
    parts_->listener = std::move(listener);
  }
  if (const size_t open = parts_->registry.ResumeOpen(); open > 0) spdlog::info("picked up {} open session(s)", open);
  if (!options.http.empty()) {
    parts_->http = std::make_unique<HttpListener>(HttpRoutes(parts_->context), HttpOptionsOf(options, tls));
    spdlog::info("the console is at {}", parts_->http->url());
  }
  spdlog::info("server {} is listening on {}, with the database {}", parts_->context.name, address_, options.database);
}

Server::~Server() = default;

}  // namespace mirrorlab::server
