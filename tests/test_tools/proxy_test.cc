#include "tests/support/proxy/proxy.h"

#include <gtest/gtest.h>
#include <netinet/in.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <string>
#include <thread>

#include "common/base/clock.h"
#include "common/base/units.h"

namespace mirrorlab::test {
namespace {

class Socket {
 public:
  explicit Socket(int descriptor = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) : descriptor_(descriptor) {}
  Socket(const Socket&) = delete;
  ~Socket() { close(descriptor_); }

  int Bind() {
    socklen_t size = sizeof(address_);
    EXPECT_EQ(bind(descriptor_, generic(), size), 0);
    getsockname(descriptor_, generic(), &size);
    return ntohs(address_.sin_port);
  }
  void Listen() const { listen(descriptor_, 8); }
  [[nodiscard]] Socket Accept() const { return Socket(Ready(20'000) ? accept(descriptor_, nullptr, nullptr) : -1); }
  bool Connect(int port) {
    address_.sin_port = htons(port);
    return connect(descriptor_, generic(), sizeof(address_)) == 0;
  }
  void Send(const std::string& text) const { send(descriptor_, text.data(), text.size(), MSG_NOSIGNAL); }
  void Finish() const { shutdown(descriptor_, SHUT_WR); }
  [[nodiscard]] bool Ready(int timeout_ms) const {
    pollfd wanted{.fd = descriptor_, .events = POLLIN};
    return poll(&wanted, 1, timeout_ms) > 0;
  }
  /// That many bytes, or what happened instead.
  [[nodiscard]] std::string Receive(size_t count) const {
    if (!Ready(20'000)) return "silence";
    std::string text(count, '\0');
    const ssize_t received = recv(descriptor_, text.data(), count, MSG_WAITALL);
    return received < 0 ? "reset" : received == 0 ? "end" : text.substr(0, received);
  }

 private:
  sockaddr* generic() { return reinterpret_cast<sockaddr*>(&address_); }
  int descriptor_;
  sockaddr_in address_{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
};

class ProxyTest : public testing::Test {
 protected:
  void ExpectANewConnectionToWork() {
    Socket fresh;
    ASSERT_TRUE(fresh.Connect(proxy_.port()));
    fresh.Send("new");
    EXPECT_EQ(target_.Accept().Receive(3), "new");
  }

  Socket Connect() {
    target_.Listen();
    EXPECT_TRUE(client_.Connect(proxy_.port()));
    return target_.Accept();
  }

  Socket target_, client_;
  Proxy proxy_{target_.Bind()};
};

TEST_F(ProxyTest, DelaysBothWaysAndPassesTheEndOn) {
  const Socket server = Connect();
  proxy_.SetDelay(30 * kMillisecondNs, 5 * kMillisecondNs, 1);
  for (const auto& [from, to] : {std::pair<const Socket*, const Socket*>{&client_, &server}, {&server, &client_}}) {
    const int64_t start_ns = MonotonicNs();
    from->Send("hello");
    from->Finish();
    EXPECT_EQ(to->Receive(5), "hello");
    EXPECT_GE(MonotonicNs() - start_ns, 25 * kMillisecondNs);
    EXPECT_EQ(to->Receive(1), "end");
  }
}

TEST_F(ProxyTest, JitterKeepsTheOrderOfMoreThanItQueues) {
  const Socket server = Connect();
  proxy_.SetDelay(20 * kMillisecondNs, 20 * kMillisecondNs, 2);
  std::string text;
  for (int i = 0; i < 200; ++i) text += std::string(50'000, static_cast<char>(i));
  const std::jthread sender([&] { client_.Send(text); });
  EXPECT_TRUE(server.Receive(text.size()) == text);
}

TEST_F(ProxyTest, ACutResetsAndRefusesUntilMended) {
  const Socket server = Connect();
  proxy_.Cut();
  EXPECT_EQ(client_.Receive(1), "reset");
  EXPECT_EQ(server.Receive(1), "reset");
  EXPECT_FALSE(Socket().Connect(proxy_.port()));
  proxy_.Mend();
  ExpectANewConnectionToWork();
}

TEST_F(ProxyTest, ABlackHoleIsSilentAndItsConnectionsStayDead) {
  const Socket server = Connect();
  proxy_.BlackHole();
  Socket late;
  ASSERT_TRUE(late.Connect(proxy_.port()));
  server.Send("lost");
  EXPECT_FALSE(target_.Ready(300));
  proxy_.Mend();
  late.Send("lost");
  client_.Send("lost");
  client_.Finish();
  ExpectANewConnectionToWork();
  EXPECT_FALSE(server.Ready(100) || client_.Ready(0) || late.Ready(0));
}

TEST_F(ProxyTest, SurvivesTheTargetBeingDown) {
  if (client_.Connect(proxy_.port())) {
    EXPECT_EQ(client_.Receive(1), "reset");
  }
  target_.Listen();
  ExpectANewConnectionToWork();
}

}  // namespace
}  // namespace mirrorlab::test
