#include "tests/support/leap/leap_server.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <boost/beast/websocket/detail/hybi13.hpp>

#include "common/base/clock.h"
#include "common/base/errors.h"
#include "common/base/units.h"

namespace mirrorlab::test {
namespace {

constexpr int64_t kGlanceNs = 10 * kMillisecondNs;
constexpr int64_t kDeviceOriginUs = 240'000'000'000;  // Beyond 32 bits, as in recordings.

int64_t DeviceNowUs() { return kDeviceOriginUs + MonotonicNs() / 1000; }

bool Ready(int socket, int64_t timeout_ns) {
  pollfd wanted{.fd = socket, .events = POLLIN};
  const timespec timeout{0, std::clamp<int64_t>(timeout_ns, 0, kGlanceNs)};
  return ppoll(&wanted, 1, &timeout, nullptr) > 0;
}

/// False once the client has gone.
bool ReadMore(int client, int64_t timeout_ns, std::string& input) {
  if (!Ready(client, timeout_ns)) return true;
  std::array<char, 1024> chunk;
  const ssize_t count = recv(client, chunk.data(), chunk.size(), 0);
  if (count > 0) input.append(chunk.data(), count);
  return count > 0;
}

void Write(int client, std::string_view bytes) { send(client, bytes.data(), bytes.size(), MSG_NOSIGNAL); }

/// RFC 6455, section 5.2.
std::string Framed(int first_byte, const std::string& payload) {
  const size_t size = payload.size();
  const int length_bytes = size < 126 ? 0 : size < 65536 ? 2 : 8;
  std::string frame{static_cast<char>(first_byte), static_cast<char>(size < 126 ? size : size < 65536 ? 126 : 127)};
  for (int i = length_bytes - 1; i >= 0; --i) frame += static_cast<char>(size >> 8 * i);
  return frame + payload;
}

}  // namespace

std::string SyntheticLeapFrame(int64_t frame_id, int64_t device_us) {
  const double x_mm = SyntheticTipMm(device_us);
  const auto point = [](double x) { return fmt::format("[{:.6f}, 201.500000, -12.250000]", x); };
  const std::string basis = fmt::format("[{0}, {0}, {0}]", point(0.5));
  std::string fingers;
  for (int type = 0; type < 5; ++type) {
    const double tip_mm = x_mm + 20 * (type - 1);
    fingers += fmt::format(
        R"({0}{{"bases": [{1}, {1}, {1}, {1}], "btipPosition": {2}, "carpPosition": {3}, "dipPosition": {3}, )"
        R"("direction": {3}, "extended": true, "handId": 7, "id": 7{4}, "length": 17.000000, "mcpPosition": {3}, )"
        R"("pipPosition": {3}, "tipPosition": {2}, "type": {4}, "width": 17.000000}})",
        type == 0 ? "" : ", ", basis, point(tip_mm), point(tip_mm + 3), type);
  }
  return fmt::format(R"({{"currentFrameRate": 120.000000, "devices": [], "id": {}, "timestamp": {}, "hands": [)"
                     R"({{"armBasis": {}, "confidence": 1.000000, "id": 7, "palmPosition": {}, "type": "right"}}], )"
                     R"("pointables": [{}]}})",
                     frame_id, device_us, basis, point(x_mm + 25), fingers);
}

LeapServer::LeapServer(LeapServerOptions options)
    : options_(std::move(options)), listener_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
  sockaddr_in address{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
  socklen_t size = sizeof(address);
  auto* generic = reinterpret_cast<sockaddr*>(&address);
  if (bind(listener_, generic, size) != 0 || getsockname(listener_, generic, &size) != 0) Fail("no loopback port");
  port_ = ntohs(address.sin_port);
  if (options_.listening) Listen();
  thread_ = std::thread([this] {
    while (!stop_) {
      if (!Ready(listener_, kGlanceNs)) continue;
      const int client = accept4(listener_, nullptr, nullptr, SOCK_CLOEXEC);
      if (client < 0) {
        std::this_thread::sleep_for(std::chrono::nanoseconds(kGlanceNs));
        continue;
      }
      const int on = 1;
      const timeval patience{5, 0};  // A client that stops reading must not hang the test.
      setsockopt(client, IPPROTO_TCP, TCP_NODELAY, &on, sizeof(on));
      setsockopt(client, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof(patience));
      drop_ = stall_ = false;
      ++connections_;
      if (Greet(client)) Serve(client);
      close(client);
    }
  });
}

LeapServer::~LeapServer() {
  stop_ = true;
  thread_.join();
  close(listener_);
}

void LeapServer::Listen() const { listen(listener_, 8); }

std::vector<std::string> LeapServer::received() const {
  const std::lock_guard lock(mutex_);
  return received_;
}

bool LeapServer::Greet(int client) {
  std::string request;
  while (!request.ends_with("\r\n\r\n")) {
    if (stop_ || !ReadMore(client, kGlanceNs, request)) return false;
  }
  const std::string key_header = "Sec-WebSocket-Key: ";
  const size_t key = request.find(key_header);
  if (key == std::string::npos) return false;
  if (options_.bridge && request.find("Sec-WebSocket-Protocol") != std::string::npos) return false;
  boost::beast::websocket::detail::sec_ws_accept_type accept;
  boost::beast::websocket::detail::make_sec_ws_accept(accept, request.substr(key + key_header.size(), 24));
  Write(client, fmt::format("HTTP/1.1 101 Switching Protocols\r\nUpgrade: WebSocket\r\nConnection: Upgrade\r\n"
                            "Sec-WebSocket-Accept: {}\r\n{}",
                            accept.c_str(), options_.omit_blank_line ? "" : "\r\n"));
  const bool v6 = request.starts_with("GET /v6.json ");
  if (options_.bridge) {
    if (!v6) return false;
    Write(client, Framed(0x81, R"({"version":6})"));
    if (options_.device_attached) SendText(client, SyntheticLeapFrame(1, DeviceNowUs() - 60'000'000));
    return true;
  }
  SendText(client, fmt::format(R"({{"serviceVersion":"2.3.1+33747","version":{}}})", v6 ? 6 : 1));
  if (options_.device_attached) {
    SendText(client, R"({"event":{"state":{"attached":true,"id":"LP1","streaming":true,"type":"Peripheral"},)"
                     R"("type":"deviceEvent"}})");
  }
  return true;
}

void LeapServer::Serve(int client) {
  bool asked = options_.bridge;
  std::string input;
  int64_t due_ns = MonotonicNs();
  while (!stop_ && !drop_ && ReadMore(client, due_ns - MonotonicNs(), input)) {
    asked = TakeRequests(input) || asked;
    if (MonotonicNs() < due_ns) continue;
    const bool synthetic = options_.messages.empty();
    if (!asked || stall_ || !options_.device_attached || (!synthetic && sent_ == options_.messages.size())) {
      due_ns = MonotonicNs() + kGlanceNs;
      continue;
    }
    // Ids have gaps.
    SendText(client, synthetic ? SyntheticLeapFrame(2 + sent_ * 9 / 8, DeviceNowUs()) : options_.messages[sent_]);
    ++sent_;
    due_ns = std::max(due_ns + options_.period_ns, MonotonicNs());
  }
}

bool LeapServer::TakeRequests(std::string& input) {
  constexpr size_t kHeader = 6;  // A client's frames are short and masked.
  bool asked = false;
  while (input.size() >= kHeader && input.size() >= kHeader + (input[1] & 0x7F)) {
    std::string text = input.substr(kHeader, input[1] & 0x7F);
    for (size_t i = 0; i < text.size(); ++i) text[i] ^= input[2 + i % 4];
    const int opcode = input[0] & 0x0F;
    input.erase(0, kHeader + text.size());
    if (opcode == 0xA && text == "ping") ++pongs_;
    if (opcode != 1) continue;
    asked = asked || text == R"({"background":true})" || text == R"({"focused":true})";
    const std::lock_guard lock(mutex_);
    received_.push_back(text);
  }
  return asked;
}

void LeapServer::SendText(int client, const std::string& text) const {
  if (!options_.fragment) return Write(client, Framed(0x81, text));
  const size_t half = text.size() / 2;
  const std::string bytes = Framed(0x01, text.substr(0, half)) + Framed(0x89, "ping") + Framed(0x80, text.substr(half));
  for (size_t start = 0, size = 1; start < bytes.size(); start += size, size *= 2) {
    Write(client, std::string_view(bytes).substr(start, size));
    std::this_thread::yield();
  }
}

}  // namespace mirrorlab::test
