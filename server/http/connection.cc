#include "server/http/connection.h"

#include <fmt/core.h>

#include <boost/beast/http/error.hpp>
#include <boost/beast/http/status.hpp>

namespace mirrorlab::server {
namespace {

namespace http = boost::beast::http;

constexpr size_t kPieceBytes = size_t{64} << 10;

std::string HeadOf(const HttpResponse& response, size_t body_size, bool keep_alive) {
  std::map<std::string, std::string> headers = response.headers;
  headers.insert({{"Content-Type", response.content_type},
                  {"Content-Length", std::to_string(body_size)},
                  {"Connection", keep_alive ? "keep-alive" : "close"},
                  {"Cache-Control", "no-store"},
                  {"Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'; sandbox"},
                  {"Cross-Origin-Resource-Policy", "same-origin"},
                  {"Referrer-Policy", "same-origin"},
                  {"X-Content-Type-Options", "nosniff"}});
  const std::string reason(http::obsolete_reason(http::int_to_status(response.status)));
  std::string head = fmt::format("HTTP/1.1 {} {}\r\n", response.status, reason);
  for (const auto& [name, value] : headers) head += fmt::format("{}: {}\r\n", name, value);
  return head + "\r\n";
}

HttpResponse ParseFailure(const SocketError& error, const HttpLimits& limits) {
  if (error == http::error::header_limit) {
    return HttpError(431, fmt::format("a request's headers may have {} bytes", limits.header_bytes));
  }
  if (error == http::error::body_limit) {
    return HttpError(413, fmt::format("a request's body may have {} bytes", limits.body_bytes));
  }
  return HttpError(400, "the request is not HTTP: " + error.message());
}

}  // namespace

HttpConnection::HttpConnection(HttpSite& site, Tcp::socket socket, std::string peer)
    : site_(site), socket_(std::move(socket)), deadline_(socket_.get_executor()), peer_(std::move(peer)) {}

void HttpConnection::Start() {
  SocketError ignored;
  socket_.set_option(Tcp::no_delay(true), ignored);
  if (!site_.tls) return AwaitRequest();
  SetDeadline();
  tls_.emplace(socket_, *site_.tls);
  tls_->async_handshake(asio::ssl::stream_base::server, [self = shared_from_this()](const SocketError& error) {
    if (!error) self->AwaitRequest();
  });
}

void HttpConnection::AwaitRequest() {
  route_ = nullptr;
  parser_.emplace();
  parser_->header_limit(site_.limits.header_bytes);
  // Admit checks a declared length, and sets the limit.
  parser_->body_limit(std::numeric_limits<uint64_t>::max());
  SetDeadline();
  Parse();
}

void HttpConnection::Parse() {
  while (!input_.empty() && !parser_->is_done()) {
    SocketError error;
    const size_t used = parser_->put(asio::buffer(input_), error);
    input_.erase(0, used);
    // The parser keeps no limit on a chunk's extensions or trailers.
    if (error == http::error::need_more && input_.size() > site_.limits.header_bytes) error = http::error::header_limit;
    if (error == http::error::need_more) break;
    if (error) return Respond(ParseFailure(error, site_.limits), false);
    if (route_ == nullptr && parser_->is_header_done() && !Admit()) return;
  }
  parser_->is_done() ? Dispatch() : Read(&HttpConnection::Parse);
}

bool HttpConnection::Admit() {
  const auto& message = parser_->get();
  const std::string target(message.target());
  RequestHead head{.peer = peer_,
                   .method = std::string(message.method_string()),
                   .path = target.substr(0, target.find('?')),
                   .host = std::string(message[http::field::host]),
                   .content_type = std::string(message[http::field::content_type])};
  if (message.count(http::field::origin) > 0) head.origin = std::string(message[http::field::origin]);
  const std::chrono::duration<double> now = std::chrono::steady_clock::now().time_since_epoch();
  std::optional<HttpResponse> refusal = site_.gate->Refusal(head, now.count());
  if (!refusal && parser_->content_length().value_or(0) > site_.limits.body_bytes) {
    refusal = ParseFailure(http::error::body_limit, site_.limits);
  }
  if (refusal) {
    Respond(std::move(*refusal), false);
    return false;
  }
  parser_->body_limit(site_.limits.body_bytes);
  route_ = &site_.router.routes().at(head.path);
  return true;
}

void HttpConnection::Dispatch() {
  deadline_.expires_at(asio::steady_timer::time_point::max());
  auto& message = parser_->get();
  site_.run(*route_, {std::string(message[http::field::authorization]), peer_, std::move(message.body())},
            [self = shared_from_this(), keep_alive = message.keep_alive()](HttpResponse response) {
              self->Respond(std::move(response), keep_alive);
            });
}

void HttpConnection::Respond(HttpResponse response, bool keep_alive) {
  response_ = std::move(response);
  if (!response_.file.empty()) {
    file_.open(response_.file, std::ios::binary | std::ios::ate);
    if (!file_) response_ = HttpError(500, "the server cannot read the file that it made");
  }
  body_size_ = file_.is_open() ? static_cast<size_t>(file_.tellg()) : response_.body.size();
  body_sent_ = 0;
  keep_alive_ = keep_alive;
  output_ = HeadOf(response_, body_size_, keep_alive);
  SendMore();
}

void HttpConnection::SendMore() {
  const size_t size = std::min(kPieceBytes, body_size_ - body_sent_);
  if (file_.is_open()) {
    output_.resize(output_.size() + size);
    file_.seekg(static_cast<std::streamoff>(body_sent_));
    // Closing early tells the client that the file is cut short.
    if (!file_.read(output_.data() + output_.size() - size, static_cast<std::streamsize>(size))) return;
  } else {
    output_.append(response_.body, body_sent_, size);
  }
  body_sent_ += size;
  SetDeadline();
  if (!output_.empty()) return Write(&HttpConnection::SendMore);

  file_ = {};
  response_ = {};
  if (keep_alive_) return AwaitRequest();
  SocketError ignored;
  socket_.shutdown(Tcp::socket::shutdown_send, ignored);
  Discard();
}

// Closing with unread input would reset the connection, and the client might lose the refusal.
void HttpConnection::Discard() {
  input_.clear();
  Read(&HttpConnection::Discard);
}

void HttpConnection::SetDeadline() {
  deadline_.expires_after(site_.limits.patience);
  deadline_.async_wait([weak = weak_from_this()](const SocketError&) {
    const auto self = weak.lock();
    SocketError ignored;
    if (self && self->deadline_.expiry() <= std::chrono::steady_clock::now()) self->socket_.close(ignored);
  });
}

void HttpConnection::Read(Step next) {
  auto done = [this, self = shared_from_this(), next](const SocketError& error, size_t size) {
    if (error) return;
    input_.append(piece_.data(), size);
    (this->*next)();
  };
  tls_ ? tls_->async_read_some(asio::buffer(piece_), done) : socket_.async_read_some(asio::buffer(piece_), done);
}

void HttpConnection::Write(Step next) {
  auto done = [this, self = shared_from_this(), next](const SocketError& error, size_t) {
    if (error) return;
    output_.clear();
    (this->*next)();
  };
  tls_ ? asio::async_write(*tls_, asio::buffer(output_), done)
       : asio::async_write(socket_, asio::buffer(output_), done);
}

}  // namespace mirrorlab::server
