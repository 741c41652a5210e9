#include "clients/capture/sources/websocket.h"

#include <wslay/wslay.h>

#include <algorithm>
#include <array>
#include <boost/asio/connect.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/write.hpp>
#include <random>
#include <utility>

#include "clients/capture/sources/printable.h"
#include "common/base/clock.h"
#include "common/base/errors.h"
#include "common/base/identifiers.h"

namespace mirrorlab::capture {

class WebSocket::Connection {
 public:
  explicit Connection(const WebSocketAddress& address) {
    static constexpr wslay_frame_callbacks kCallbacks{TakeOutput, GiveInput, MakeMask};
    wslay_frame_context_ptr framing = nullptr;
    if (wslay_frame_context_init(&framing, &kCallbacks, this) != 0) throw std::bad_alloc();
    framing_.reset(framing);
    // The key is 16 bytes in Base64. No subprotocol is named, since the bridge drops a client that names one.
    output_ = fmt::format(
        "GET {} HTTP/1.1\r\nHost: {}\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
        "Sec-WebSocket-Key: {}A==\r\nSec-WebSocket-Version: 13\r\n\r\n",
        address.path, address.authority(), RandomText(21));
    resolver_.async_resolve(address.host, address.port, Tcp::resolver::numeric_service,
                            [this](const Error& error, const Tcp::resolver::results_type& places) {
                              Check(error);
                              Connect(places);
                            });
  }

  const std::string* Receive(int64_t until_ns) {
    while (!(upgraded_ || TakeHandshake()) || !TakeMessage()) {
      if (connected_ && !reading_) StartReading();
      io_.restart();
      if (io_.run_one_until(MonotonicTimePoint(until_ns)) == 0 && io_.poll_one() == 0) return nullptr;
    }
    return &message_;
  }

  void Send(uint8_t opcode, std::string_view payload) {
    wslay_frame_iocb frame{.fin = 1,
                           .opcode = opcode,
                           .payload_length = payload.size(),
                           .mask = 1,
                           .data = reinterpret_cast<const uint8_t*>(payload.data()),
                           .data_length = payload.size()};
    if (wslay_frame_send(framing_.get(), &frame) < 0) Fail("a message could not be framed");
    Flush();
  }

 private:
  using Tcp = boost::asio::ip::tcp;
  using Error = boost::system::error_code;

  static constexpr size_t kLongestMessage = 1 << 20;  // A frame with two hands has 10 kB.
  static constexpr size_t kLongestHandshake = 1 << 14;

  static void Check(const Error& error) {
    if (error) Fail("{}", error == boost::asio::error::eof ? "it closed the connection" : error.message());
  }

  static ssize_t TakeOutput(const uint8_t* bytes, size_t count, int /*flags*/, void* self) {
    static_cast<Connection*>(self)->output_.append(reinterpret_cast<const char*>(bytes), count);
    return static_cast<ssize_t>(count);
  }

  static ssize_t GiveInput(uint8_t* bytes, size_t room, int /*flags*/, void* self) {
    std::string& input = static_cast<Connection*>(self)->input_;
    const size_t count = input.copy(reinterpret_cast<char*>(bytes), room);
    input.erase(0, count);
    return static_cast<ssize_t>(count);
  }

  static int MakeMask(uint8_t* bytes, size_t count, void* /*self*/) {
    std::random_device random;
    std::generate_n(bytes, count, [&] { return static_cast<uint8_t>(random()); });
    return 0;
  }

  void Connect(const Tcp::resolver::results_type& places) {
    boost::asio::async_connect(socket_, places, [this](const Error& error, const Tcp::endpoint& /*place*/) {
      Check(error);
      socket_.set_option(Tcp::no_delay(true));
      socket_.non_blocking(true);
      Flush();
      connected_ = true;
    });
  }

  /// We send so little that a full buffer means a dead peer.
  void Flush() {
    Error error;
    boost::asio::write(socket_, boost::asio::buffer(output_), error);
    output_.clear();
    Check(error);
  }

  void StartReading() {
    reading_ = true;
    socket_.async_read_some(boost::asio::buffer(chunk_), [this](const Error& error, size_t count) {
      reading_ = false;
      Check(error);
      input_.append(chunk_.data(), count);
    });
  }

  /// The headers end at a blank line or, from the faulty bridges, at the first byte of a text frame.
  bool TakeHandshake() {
    const size_t status_end = input_.find("\r\n");
    if (status_end != std::string::npos && !input_.starts_with("HTTP/1.1 101")) {
      Fail("it answered '{}'", Printable(std::string_view(input_).substr(0, status_end)));
    }
    const size_t end = std::min(input_.find("\r\n\r\n"), input_.find("\r\n\x81"));
    if (end == std::string::npos) {
      if (input_.size() > kLongestHandshake) Fail("it is not a WebSocket server");
      return false;
    }
    input_.erase(0, end + (input_[end + 2] == '\r' ? 4 : 2));
    upgraded_ = true;
    return true;
  }

  bool TakeMessage() {
    if (std::exchange(complete_, false)) message_.clear();
    while (!complete_) {
      wslay_frame_iocb piece{};
      const ssize_t count = wslay_frame_recv(framing_.get(), &piece);
      if (count == WSLAY_ERR_WANT_READ) {
        if (input_.empty()) return false;
        continue;
      }
      if (count < 0) Fail("it broke the WebSocket protocol");
      std::string& payload = wslay_is_ctrl_frame(piece.opcode) ? control_ : message_;
      payload.append(reinterpret_cast<const char*>(piece.data), piece.data_length);
      if (payload.size() > kLongestMessage) Fail("it sent a message of over {} bytes", kLongestMessage);
      frame_bytes_ += piece.data_length;
      if (frame_bytes_ < piece.payload_length) continue;
      frame_bytes_ = 0;
      if (piece.opcode == WSLAY_CONNECTION_CLOSE) Check(boost::asio::error::eof);
      if (piece.opcode == WSLAY_PING) Send(WSLAY_PONG, control_);
      control_.clear();
      complete_ = &payload == &message_ && piece.fin != 0;
    }
    return true;
  }

  boost::asio::io_context io_{1};
  Tcp::resolver resolver_{io_};
  Tcp::socket socket_{io_};
  std::unique_ptr<wslay_frame_context, decltype(&wslay_frame_context_free)> framing_{nullptr, wslay_frame_context_free};
  std::array<char, 1 << 15> chunk_{};
  std::string input_, output_, message_, control_;
  uint64_t frame_bytes_ = 0;
  bool connected_ = false, upgraded_ = false, reading_ = false, complete_ = false;
};

WebSocket::WebSocket(const WebSocketAddress& address) : connection_(std::make_unique<Connection>(address)) {}

WebSocket::~WebSocket() = default;

const std::string* WebSocket::Receive(int64_t until_monotonic_ns) { return connection_->Receive(until_monotonic_ns); }

void WebSocket::Send(std::string_view text) { connection_->Send(WSLAY_TEXT_FRAME, text); }

}  // namespace mirrorlab::capture
