// Two servers behind a real nginx, with deploy/nginx/mirrorlab.conf changed only in its addresses.

#include <boost/algorithm/string/replace.hpp>
#include <csignal>

#include "tests/operations/databases.h"
#include "tests/support/proxy/proxy.h"

namespace mirrorlab::test {
namespace {

class ClusterTest : public testing::Test {
 protected:
  void StartNginx(const Environment& changes = {}) {
    std::string site = ReadFile(SourcePath("deploy/nginx/mirrorlab.conf"));
    for (const auto& [from, to] : changes) boost::replace_all(site, from, to);
    boost::replace_all(site, "server-a:27551", a.address());
    boost::replace_all(site, "server-b:27551", b.address());
    std::string folders;
    for (const char* use : {"client_body", "proxy", "fastcgi", "uwsgi", "scgi"}) {
      folders += fmt::format("{}_temp_path {};\n", use, folder / use);
    }
    // Another test may take the port first.
    ASSERT_TRUE(Eventually([&] {
      port = Proxy(a.port()).port();
      WriteFile(
          folder / "nginx.conf",
          fmt::format("daemon off; master_process off; pid {}; events {{}} http {{ access_log off; {} {} }}",
                      folder / "pid", folders, boost::replace_all_copy(site, "listen 27550", "listen " + proxy())));
      nginx = std::make_unique<Process>(Arguments{"/usr/sbin/nginx", "-e", "stderr", "-c", folder / "nginx.conf"});
      return Eventually([&] { return nginx->Wait(0) || std::filesystem::exists(folder / "pid"); }) && !nginx->Wait(0);
    })) << nginx->err();
  }

  [[nodiscard]] std::string proxy() const { return Lab::AddressOf(port); }
  static Outcome Ask(const std::string& server, const Arguments& arguments) {
    return Mirrorlab(arguments + Arguments{"--server", server}, {{"MIRRORLAB_TOKEN", Lab::kToken}});
  }

  /// Starts a two-human session with a display at each station, and returns its trial.
  std::string StartPair(const std::string& name, std::vector<std::unique_ptr<Process>>& stations) {
    const Outcome made = Ask(name + "@" + proxy(), {"session", "create", "--humans", "2", "--duration", "8",
                                                    "--countdown", "1", "--reading-time", "0", "--json"});
    const nlohmann::json session = nlohmann::json::parse(made.out);
    EXPECT_THAT(session.at("session").get<std::string>(), testing::StartsWith(name + "-"));
    for (const int seat : {0, 1}) {
      stations.push_back(a.Display(session["join_codes"][seat], {"--source", "replay:" + a.Movement(seat + 1)}, port));
    }
    return session.at("trials").at(0);
  }

  Lab a{{"--name", "a"}};
  Lab b{{"--name", "b"}};
  TempFolder folder;
  int port = 0;
  std::unique_ptr<Process> nginx;
};

TEST_F(ClusterTest, OneServerIsKilledTheOtherDoesNotNoticeAndAllIsCollectedOnce) {
  ASSERT_NO_FATAL_FAILURE(StartNginx());
  std::vector<std::unique_ptr<Process>> stations;
  const std::string on_a = StartPair("a", stations);
  const std::string on_b = StartPair("b", stations);
  a.AwaitStored(on_a, 0.3);
  b.AwaitStored(on_b, 0.3);
  a.server().Signal(SIGKILL);
  a.server().Wait();
  EXPECT_TRUE(FailsWith(Ask("a@" + proxy(), {"trials"}), "the server behind the proxy is down"));
  EXPECT_TRUE(FailsWith(Ask("a@" + proxy(), {"health"}), "is down"));
  EXPECT_EQ(Ask("b@" + proxy(), {"health"}).out, "serving\n");
  a.StartServer();
  for (const auto& station : stations) EXPECT_TRUE(EndsWell(*station));
  EXPECT_GT(Count(a.db(), "events WHERE kind = 'outage'"), 0);
  EXPECT_EQ(Count(b.db(), "events WHERE kind = 'outage'"), 0);

  const std::string central = folder / "central.db";
  const Arguments servers = {"a@" + proxy(), "b@" + proxy()};
  EXPECT_EQ(Collected(central, servers), "added 2");
  EXPECT_EQ(Collected(central, servers), "unchanged 2");
  EXPECT_TRUE(HoldsJust(central, {a.db(), b.db()}));
  EXPECT_EQ(Count(central, "trials WHERE status = 'complete'"), 2);
  EXPECT_EQ(Count(central, "samples WHERE t_s <= 8"), 4 * 801);
}

TEST_F(ClusterTest, RoutesByNameOrIdAndRefusesAnUnknownName) {
  ASSERT_NO_FATAL_FAILURE(StartNginx());
  const CreatedSession session = b.Create({"--solo"});
  EXPECT_EQ(nlohmann::json::parse(Ask(proxy(), {"trials", "--json"}).out).size(), 0);
  EXPECT_EQ(nlohmann::json::parse(Ask("b@" + proxy(), {"trials", "--json"}).out).size(), 1);
  EXPECT_EQ(Ask(proxy(), {"session", "abort", session.id}).exit_code, 0);
  EXPECT_TRUE(FailsWith(Ask("c@" + proxy(), {"trials"}), "no server of that name"));
  EXPECT_TRUE(FailsWith(*a.Capture("c-2222-3333-4444", {"--source", "replay:" + a.Movement(1)}, port),
                        "no server of that name"));
  EXPECT_TRUE(FailsWith(Ask("B!@" + proxy(), {"trials"}), "lower-case letters"));
}

TEST_F(ClusterTest, CarriesTlsAndMoreThanAMegabyte) {
  const Outcome made = Mirrorlab({"certificate", "localhost", "--out", folder / "proxy", "--json"});
  const std::string fingerprint = nlohmann::json::parse(made.out).at("fingerprint");
  ASSERT_NO_FATAL_FAILURE(StartNginx({{"listen 27550 http2;", ""},
                                      {"# listen", "listen"},
                                      {"# ssl_", "ssl_"},
                                      {"/etc/mirrorlab/proxy", folder / "proxy"}}));
  const std::string server = "b@" + proxy() + "/" + fingerprint;
  ASSERT_EQ(Mirrorlab({"synthesize", "--duration", "700", "--out", folder / "long.csv"}).exit_code, 0);
  EXPECT_EQ(Ask(server, {"signature", "import", folder / "long.csv"}).exit_code, 0);
  EXPECT_EQ(Ask(server, {"load", "--sessions", "2", "--duration", "0.5", "--countdown", "0.3"}).exit_code, 0);
  EXPECT_EQ(Collected(folder / "central.db", {server}), "added 2");
}

}  // namespace
}  // namespace mirrorlab::test
