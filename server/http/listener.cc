#include "server/http/listener.h"

#include <spdlog/spdlog.h>

#include <thread>

#include "common/base/errors.h"
#include "server/http/connection.h"

namespace mirrorlab::server {
namespace {

HttpResponse ResponseOf(const Router::Route& route, const HttpRequest& request) {
  try {
    return route.handler(request);
  } catch (const std::exception& error) {
    spdlog::error("an HTTP request failed: {}", error.what());
    return HttpError(500, "the server failed; its log has the cause");
  }
}

asio::ssl::context TlsContext(const HttpOptions& options) {
  asio::ssl::context context(asio::ssl::context::tls_server);
  SSL_CTX_set_min_proto_version(context.native_handle(), TLS1_2_VERSION);
  context.use_certificate_chain(asio::buffer(options.certificate_pem));
  context.use_private_key(asio::buffer(options.key_pem), asio::ssl::context::pem);
  return context;
}

}  // namespace

struct HttpListener::Parts {
  struct HandlerQueue {
    explicit HandlerQueue(size_t threads) : pool(threads) {}
    asio::thread_pool pool;
    int waiting = 0;  ///< Counted on the connections' thread.
  };

  ~Parts() {
    io.stop();
    if (thread.joinable()) thread.join();
    for (HandlerQueue* queue : {&quick, &slow}) queue->pool.stop();
  }

  void Listen(const std::string& host, int port) {
    const std::string name = host == "localhost" ? "127.0.0.1" : host;
    const Tcp::endpoint asked = *Tcp::resolver(io).resolve(name, std::to_string(port), Tcp::resolver::passive).begin();
    acceptor = Tcp::acceptor(io, asked);
    endpoint = acceptor.local_endpoint();
  }

  void Accept() {
    acceptor.async_accept([this](SocketError error, Tcp::socket socket) {
      if (error) {  // Such as having no file descriptor left, which trying again at once would not mend.
        pause.expires_after(std::chrono::milliseconds(100));
        return pause.async_wait([this](const SocketError&) { Accept(); });
      }
      Accept();
      const std::string peer = socket.remote_endpoint(error).address().to_string();
      if (!error && site.gate->Enter(peer)) std::make_shared<HttpConnection>(site, std::move(socket), peer)->Start();
    });
  }

  void Run(const Router::Route& route, HttpRequest request, std::function<void(HttpResponse)> done) {
    HandlerQueue& queue = route.slow ? slow : quick;
    if (queue.waiting >= site.limits.waiting_calls) {
      return done(HttpError(503, "the server has too many calls waiting; try again"));
    }
    ++queue.waiting;
    // `done` holds the connection, which must end on the connections' thread, so it is moved and never copied.
    asio::post(queue.pool, [this, &queue, &route, request = std::move(request), done = std::move(done)]() mutable {
      asio::post(io, [&queue, done = std::move(done), response = ResponseOf(route, request)]() mutable {
        --queue.waiting;
        done(std::move(response));
      });
    });
  }

  void Serve() {
    while (!io.stopped()) {
      try {
        io.run();
      } catch (const std::exception& error) {
        spdlog::error("an HTTP connection failed: {}", error.what());
      }
    }
  }

  HttpSite site;
  asio::io_context io{1};
  Tcp::acceptor acceptor{io};
  asio::steady_timer pause{io};
  Tcp::endpoint endpoint;
  HandlerQueue quick{4};
  HandlerQueue slow{2};
  std::thread thread;
};

HttpListener::HttpListener(Router router, const HttpOptions& options) : parts_(std::make_unique<Parts>()) {
  HttpSite& site = parts_->site;
  try {
    if (!options.certificate_pem.empty()) site.tls.emplace(TlsContext(options));
    parts_->Listen(options.host, options.port);
  } catch (const boost::system::system_error& error) {
    Fail("cannot serve the console on {}:{}: {}", options.host, options.port, error.code().message());
  }
  site.router = std::move(router);
  site.limits = options.limits;
  site.gate.emplace(site.router, options, parts_->endpoint.address().is_loopback());
  site.run = std::bind_front(&Parts::Run, parts_.get());
  parts_->Accept();
  parts_->thread = std::thread(&Parts::Serve, parts_.get());
}

HttpListener::~HttpListener() = default;

int HttpListener::port() const { return parts_->endpoint.port(); }

std::string HttpListener::url() const {
  const asio::ip::address address = parts_->endpoint.address();
  const std::string host = address.is_unspecified() ? "localhost"
                           : address.is_v6()        ? "[" + address.to_string() + "]"
                                                    : address.to_string();
  return fmt::format("{}://{}:{}/", parts_->site.tls ? "https" : "http", host, port());
}

}  // namespace mirrorlab::server
