#include "clients/station/link/link.h"

// Boost 1.74's Asio needs this first.
#include <utility>
//
#include <array>
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/host_name.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <deque>
#include <list>

#include "clients/station/framing.h"
#include "common/base/identifiers.h"
#include "common/base/platform.h"
#include "common/base/units.h"

namespace mirrorlab::station {
namespace {

namespace asio = boost::asio;
using asio::ip::tcp;
using boost::system::error_code;

constexpr int64_t kLinkRetryNs = 100 * kMillisecondNs;
constexpr size_t kRecentSamples = 8192;  // A minute at 120 Hz: what a new display may need to run ahead.
constexpr size_t kSamplesInAFrame = 512;
constexpr size_t kLargestBacklogBytes = 1 << 20;
constexpr size_t kMostDisplays = 8;

std::string ThisMachine() { return IdOf(BootId().empty() ? asio::ip::host_name() : BootId()); }

/// Appends what has arrived, up to a bound. False once the connection has ended.
bool ReadAvailable(tcp::socket& socket, std::string& bytes) {
  std::array<char, 16384> buffer;
  error_code error;
  size_t count = buffer.size();
  while (count == buffer.size() && bytes.size() < kLargestBacklogBytes) {
    count = socket.read_some(asio::buffer(buffer), error);
    bytes.append(buffer.data(), count);
  }
  return !error || error == asio::error::would_block;
}

void AppendInFrames(v1::LinkMessage message, const auto& samples, std::string& bytes) {
  message.clear_samples();
  for (const v1::Sample& sample : samples) {
    if (message.samples_size() == kSamplesInAFrame) {
      AppendFrame(message, bytes);
      message.clear_samples();
    }
    *message.add_samples() = sample;
  }
  AppendFrame(message, bytes);
}

}  // namespace

struct LinkSender::Parts {
  struct Display {
    tcp::socket socket;
    bool admitted = false;
    std::string bytes;  ///< The secret so far, or once it is admitted what is yet to be sent.
  };

  void Accept() {
    error_code error;
    tcp::socket socket = acceptor.accept(error);
    if (error) return;
    socket.non_blocking(true, error);
    socket.set_option(tcp::no_delay(true), error);
    if (displays.size() == kMostDisplays) displays.remove_if([](const Display& display) { return !display.admitted; });
    if (displays.size() < kMostDisplays) displays.push_back({std::move(socket)});
  }

  /// False if the display is to be dropped.
  bool Serve(Display& display, const v1::LinkMessage& message) const {
    if (display.admitted) {
      AppendInFrames(message, message.samples(), display.bytes);
    } else {
      if (!ReadAvailable(display.socket, display.bytes)) return false;
      if (display.bytes.size() < address.secret().size()) return true;
      if (Hash(std::exchange(display.bytes, {})) != Hash(address.secret())) return false;
      display.admitted = true;
      AppendInFrames(message, recent, display.bytes);
    }
    error_code error;
    display.bytes.erase(0, display.socket.write_some(asio::buffer(display.bytes), error));
    return (!error || error == asio::error::would_block) && display.bytes.size() < kLargestBacklogBytes;
  }

  asio::io_context context;
  tcp::acceptor acceptor{context, {asio::ip::address_v4::loopback(), 0}};
  v1::LocalLink address;
  std::list<Display> displays;
  std::deque<v1::Sample> recent;
  uint32_t trial_number = 0;
  int64_t next_accept_ns = 0;
};

LinkSender::LinkSender() : parts_(std::make_unique<Parts>()) {
  parts_->acceptor.non_blocking(true);
  parts_->address.set_port(parts_->acceptor.local_endpoint().port());
  parts_->address.set_secret(RandomText(26));
  parts_->address.set_machine(ThisMachine());
}

LinkSender::~LinkSender() = default;

const v1::LocalLink& LinkSender::address() const { return parts_->address; }

void LinkSender::Send(const v1::LinkMessage& message, int64_t now_ns) {
  Parts& parts = *parts_;
  if (message.trial_number() == 0) return;  // No display can know the secret yet.
  if (std::exchange(parts.trial_number, message.trial_number()) != message.trial_number()) parts.recent.clear();
  parts.recent.insert(parts.recent.end(), message.samples().begin(), message.samples().end());
  while (parts.recent.size() > kRecentSamples) parts.recent.pop_front();
  if (now_ns >= parts.next_accept_ns) {
    parts.next_accept_ns = now_ns + kLinkRetryNs;
    parts.Accept();
  }
  parts.displays.remove_if([&](Parts::Display& display) { return !parts.Serve(display, message); });
}

struct LinkReceiver::Parts {
  void Connect() {
    // On loopback this succeeds or fails at once.
    error_code error;
    socket.connect({asio::ip::address_v4::loopback(), static_cast<uint16_t>(address.port())}, error);
    if (!error) socket.non_blocking(true, error);
    if (!error) socket.write_some(asio::buffer(address.secret()), error);
    if (error) Drop();
  }

  void Drop() {
    error_code ignored;
    socket.close(ignored);
    bytes.clear();
    heard = false;
  }

  asio::io_context context;
  tcp::socket socket{context};
  std::string machine = ThisMachine();
  v1::LocalLink address;
  std::string bytes;
  bool heard = false;
  int64_t next_try_ns = 0;
};

LinkReceiver::LinkReceiver() : parts_(std::make_unique<Parts>()) {}
LinkReceiver::~LinkReceiver() = default;

bool LinkReceiver::linked() const { return parts_->heard; }

std::vector<v1::LinkMessage> LinkReceiver::Receive(const v1::LocalLink& address, int64_t now_ns) {
  Parts& parts = *parts_;
  if (address.port() != 0 && address.secret() != parts.address.secret()) {
    parts.Drop();
    parts.address = address;
  }
  if (!parts.socket.is_open() && parts.address.machine() == parts.machine && now_ns >= parts.next_try_ns) {
    parts.next_try_ns = now_ns + kLinkRetryNs;
    parts.Connect();
  }
  if (!parts.socket.is_open()) return {};

  const bool open = ReadAvailable(parts.socket, parts.bytes);
  std::vector<v1::LinkMessage> messages;
  std::string_view rest = parts.bytes;
  v1::LinkMessage message;
  FrameResult result;
  while ((result = ReadFrame(rest, message)) == FrameResult::kRead) messages.push_back(message);
  parts.bytes.erase(0, parts.bytes.size() - rest.size());
  parts.heard |= !messages.empty();
  if (!open || result == FrameResult::kDamaged) parts.Drop();
  return messages;
}

}  // namespace mirrorlab::station
