#pragma once

#include <array>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/string_body.hpp>
#include <fstream>
#include <optional>

#include "server/http/asio.h"
#include "server/http/gate.h"

namespace mirrorlab::server {

/// What a listener's connections share. It outlives them.
struct HttpSite {
  Router router;
  HttpLimits limits;
  std::optional<Gate> gate;
  std::optional<asio::ssl::context> tls;
  /// Runs a route elsewhere, and gives its response to the last argument on the connections' thread.
  std::function<void(const Router::Route&, HttpRequest, std::function<void(HttpResponse)>)> run;
};

/// One client's requests, answered in turn. It lives while an operation of its own is pending.
class HttpConnection : public std::enable_shared_from_this<HttpConnection> {
 public:
  /// @pre The site's gate has let `peer` enter.
  HttpConnection(HttpSite& site, Tcp::socket socket, std::string peer);
  ~HttpConnection() { site_.gate->Leave(peer_); }

  void Start();

 private:
  using Step = void (HttpConnection::*)();

  void AwaitRequest();
  void Parse();
  /// False if the request was refused.
  bool Admit();
  void Dispatch();
  void Respond(HttpResponse response, bool keep_alive);
  void SendMore();
  void Discard();

  /// Closes the connection unless this is called again in time.
  void SetDeadline();
  /// Each goes on to `next`, unless the connection fails.
  void Read(Step next);
  void Write(Step next);

  HttpSite& site_;
  Tcp::socket socket_;
  std::optional<asio::ssl::stream<Tcp::socket&>> tls_;
  asio::steady_timer deadline_;
  std::string peer_;

  std::array<char, 16384> piece_{};
  std::string input_;
  std::optional<boost::beast::http::request_parser<boost::beast::http::string_body>> parser_;
  const Router::Route* route_ = nullptr;  ///< Set once the request's head is admitted.

  HttpResponse response_;
  std::ifstream file_;
  size_t body_size_ = 0;
  size_t body_sent_ = 0;
  std::string output_;
  bool keep_alive_ = false;
};

}  // namespace mirrorlab::server
