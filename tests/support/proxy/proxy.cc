#include "tests/support/proxy/proxy.h"

#include <fcntl.h>

#include <algorithm>
#include <array>
#include <boost/asio/executor_work_guard.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/write.hpp>
#include <deque>
#include <functional>
#include <future>
#include <random>
#include <string>
#include <thread>
#include <vector>

namespace mirrorlab::test {
namespace relaying {

namespace asio = boost::asio;
using Tcp = asio::ip::tcp;
using Error = boost::system::error_code;
using Clock = std::chrono::steady_clock;

/// Or the programs that a test starts would hold the socket open.
void KeepFromChildren(auto& socket) { fcntl(socket.native_handle(), F_SETFD, FD_CLOEXEC); }

Tcp::endpoint Loopback(int port) { return {asio::ip::address_v4::loopback(), static_cast<uint16_t>(port)}; }

struct Delay {
  int64_t one_way_ns = 0, jitter_ns = 0;
  std::mt19937_64 random;

  Clock::time_point Arrival() {
    const int64_t delay_ns = one_way_ns + std::uniform_int_distribution(-jitter_ns, jitter_ns)(random);
    return Clock::now() + std::chrono::nanoseconds(delay_ns);
  }
};

/// A client's connection and ours to the target. Its pending operations keep it alive.
class Link : public std::enable_shared_from_this<Link> {
 public:
  Link(asio::io_context& io, Tcp::socket client, Delay& delay)
      : client_(std::move(client)),
        target_(io),
        up_{client_, target_, asio::steady_timer(io)},
        down_{target_, client_, asio::steady_timer(io)},
        delay_(delay) {
    Prepare(client_);
  }

  void Start(int target_port) {
    if (dead_) return Read(up_);
    target_.open(Tcp::v4());
    Prepare(target_);
    target_.async_connect(Loopback(target_port), [this, self = shared_from_this()](const Error& error) {
      if (error && !dead_) return Reset();
      Read(up_);
      Read(down_);
    });
  }

  void Reset() {
    for (Tcp::socket* socket : {&client_, &target_}) {
      Error ignored;
      socket->set_option(Tcp::socket::linger(true, 0), ignored);
      socket->close(ignored);
    }
    dead_ = true;
  }

  void GoDead() { dead_ = true; }

 private:
  struct Packet {
    Clock::time_point arrival;
    std::string bytes;
    Error end;  ///< How the stream ended, in its last packet.
  };

  struct Direction {
    Tcp::socket& from;
    Tcp::socket& to;
    asio::steady_timer timer;
    std::deque<Packet> packets;
    size_t queued_bytes = 0;
    bool paused = false;
    std::array<char, 1 << 16> chunk{};
  };

  /// Beyond this we stop reading, so that a slow reader holds its sender back as on a real link.
  static constexpr size_t kMostQueuedBytes = 4 << 20;

  static void Prepare(Tcp::socket& socket) {
    Error ignored;
    socket.set_option(Tcp::no_delay(true), ignored);
    KeepFromChildren(socket);
  }

  void Read(Direction& way) {
    way.from.async_read_some(asio::buffer(way.chunk),
                             [this, &way, self = shared_from_this()](const Error& error, size_t count) {
                               if (!dead_) {
                                 way.packets.push_back({delay_.Arrival(), {way.chunk.data(), count}, error});
                                 way.queued_bytes += count;
                                 if (way.packets.size() == 1) AwaitFirst(way);
                               }
                               if (error) return;
                               way.paused = !dead_ && way.queued_bytes > kMostQueuedBytes;
                               if (!way.paused) Read(way);
                             });
  }

  void AwaitFirst(Direction& way) {
    way.timer.expires_at(way.packets.front().arrival);
    way.timer.async_wait([this, &way, self = shared_from_this()](const Error& /*error*/) { DeliverFirst(way); });
  }

  void DeliverFirst(Direction& way) {
    const Packet& packet = way.packets.front();
    if (dead_) return DropFirst(way);
    if (packet.end == asio::error::eof) {
      Error ignored;
      way.to.shutdown(Tcp::socket::shutdown_send, ignored);
    } else if (packet.end) {
      Reset();
    } else {
      asio::async_write(way.to, asio::buffer(packet.bytes),
                        [this, &way, self = shared_from_this()](const Error& error, size_t /*count*/) {
                          // The reset travels back behind what that side had sent before it went.
                          if (error && !dead_) SendReset(&way == &up_ ? down_ : up_, error);
                          DropFirst(way);
                        });
      return;
    }
    DropFirst(way);
  }

  void SendReset(Direction& way, const Error& error) {
    way.packets.push_back({delay_.Arrival(), {}, error});
    if (way.packets.size() == 1) AwaitFirst(way);
  }

  void DropFirst(Direction& way) {
    way.queued_bytes -= way.packets.front().bytes.size();
    way.packets.pop_front();
    if (!way.packets.empty()) AwaitFirst(way);
    if (way.queued_bytes <= kMostQueuedBytes && std::exchange(way.paused, false)) Read(way);
  }

  Tcp::socket client_, target_;
  Direction up_, down_;
  Delay& delay_;
  bool dead_ = false;
};

}  // namespace relaying

using namespace relaying;

class Proxy::Relay {
 public:
  explicit Relay(int target_port) : target_port_(target_port) {
    Bind();
    port = acceptor_.local_endpoint().port();
    Listen();
    thread_ = std::thread([this] {
      const auto work = asio::make_work_guard(io_);
      io_.run();
    });
  }

  ~Relay() {
    io_.stop();
    thread_.join();
  }

  /// Runs a change on the proxy's thread, and waits for it.
  void Apply(const std::function<void()>& change) {
    const auto task = std::make_shared<std::packaged_task<void()>>(change);
    std::future<void> done = task->get_future();
    asio::post(io_, [task] { (*task)(); });
    done.get();
  }

  void Cut() {
    ForEachLink(&Link::Reset);
    // A port that is bound but not listening refuses connections, and stays ours.
    acceptor_.close();
    Bind();
    listening_ = false;
  }

  void Open(bool swallowing) {
    swallowing_ = swallowing;
    if (swallowing) ForEachLink(&Link::GoDead);
    if (!listening_) Listen();
  }

  int port = 0;
  Delay delay;

 private:
  void Bind() {
    acceptor_.open(Tcp::v4());
    KeepFromChildren(acceptor_);
    acceptor_.set_option(Tcp::acceptor::reuse_address(true));
    // A child between fork and exec can still hold the old socket for a moment.
    Error error;
    for (int attempt = 0; acceptor_.bind(Loopback(port), error) && attempt < 2000; ++attempt) {
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    if (error) throw boost::system::system_error(error, "the proxy cannot bind its port");
  }

  void Listen() {
    acceptor_.listen();
    listening_ = true;
    Accept();
  }

  void Accept() {
    acceptor_.async_accept([this](const Error& error, Tcp::socket client) {
      if (error == asio::error::operation_aborted || !listening_) return;
      if (!error) {
        const auto link = std::make_shared<Link>(io_, std::move(client), delay);
        std::erase_if(links_, [](const auto& other) { return other.expired(); });
        links_.push_back(link);
        if (swallowing_) link->GoDead();
        link->Start(target_port_);
      }
      Accept();
    });
  }

  void ForEachLink(void (Link::*action)()) {
    for (const auto& weak : links_) {
      if (const auto link = weak.lock()) (*link.*action)();
    }
  }

  int target_port_;
  asio::io_context io_;
  Tcp::acceptor acceptor_{io_};
  std::vector<std::weak_ptr<Link>> links_;
  bool listening_ = false, swallowing_ = false;
  std::thread thread_;
};

Proxy::Proxy(int target_port) : relay_(std::make_unique<Relay>(target_port)) {}

Proxy::~Proxy() = default;

int Proxy::port() const { return relay_->port; }

void Proxy::SetDelay(int64_t one_way_ns, int64_t jitter_ns, unsigned seed) {
  relay_->Apply([&] { relay_->delay = {one_way_ns, jitter_ns, std::mt19937_64(seed)}; });
}

void Proxy::Cut() {
  relay_->Apply([this] { relay_->Cut(); });
}

void Proxy::BlackHole() {
  relay_->Apply([this] { relay_->Open(/*swallowing=*/true); });
}

void Proxy::Mend() {
  relay_->Apply([this] { relay_->Open(/*swallowing=*/false); });
}

}  // namespace mirrorlab::test
