#include <csignal>
#include <sstream>

#include "tests/operations/databases.h"

namespace mirrorlab::test {
namespace {

using testing::HasSubstr;

TEST(SettingsTest, ComeFromTheFileUnlessTheCommandLineHasThem) {
  const TempFolder folder;
  WriteFile(folder / "server.toml",
            "\xef\xbb\xbf"
            "db = 'here.db'\r\nlisten = '127.0.0.1:0'\r\nname = 'file'\r\nmax_sessions = 7\r\nlog-format = 'json'\r\n");
  Process server({Program("mirrorlab-server"), "--name", "flag", "--config", folder / "server.toml"});
  ASSERT_TRUE(Eventually([&] { return server.err().find("is listening") != std::string::npos || server.Wait(0); }));
  server.Signal(SIGTERM);
  EXPECT_TRUE(EndsWell(server));
  EXPECT_THAT(server.err(), HasSubstr("server flag is listening"));
  EXPECT_TRUE(std::filesystem::exists(folder / "here.db"));
  std::istringstream log(server.err());
  for (std::string line; std::getline(log, line);) {
    const nlohmann::json entry = nlohmann::json::parse(line);
    EXPECT_THAT(entry.at("time").get<std::string>(), testing::EndsWith("Z"));
    EXPECT_TRUE(entry.contains("level") && entry.contains("message"));
  }
}

TEST(SettingsTest, AMistakeIsRefusedWithItsLine) {
  const TempFolder folder;
  for (const auto& [text, cause] : Environment{{"max-session = 3", "no setting \"max-session\""},
                                               {"max-sessions = 0", "max-sessions"},
                                               {"max-sessions = 2.5", "max-sessions"},
                                               {"max-sessions = [1]", "must be a number"},
                                               {"allow-plaintext = 'no'", "true or false"},
                                               {"log-format = 'xml'", "log-format"},
                                               {"config = 'other.toml'", "no setting"},
                                               {"[server]", "no setting"},
                                               {"name = a", "line 2"}}) {
    WriteFile(folder / "server.toml", "# A comment.\n" + text + "\n");
    const Outcome outcome = Execute({Program("mirrorlab-server"), "--config", folder / "server.toml", "--db",
                                     folder / "lab.db", "--listen", "127.0.0.1:0"},
                                    {}, 30);
    EXPECT_TRUE(FailsWith(outcome, cause));
    EXPECT_THAT(outcome.err, HasSubstr("server.toml, line 2"));
  }
  EXPECT_FALSE(std::filesystem::exists(folder / "lab.db"));
}

TEST(SettingsTest, ThePackagesFileIsAccepted) {
  const Lab lab({"--config", SourcePath("deploy/debian/server.toml")});
  EXPECT_EQ(lab.Ask({"health"}, "").out, "serving\n");
}

TEST(SettingsTest, AFailureToStartIsJsonToo) {
  const Lab lab;
  const Outcome second =
      Execute({Program("mirrorlab-server"), "--db", lab.db(), "--listen", "127.0.0.1:0", "--log-format", "json"});
  EXPECT_EQ(second.exit_code, 1);
  EXPECT_THAT(nlohmann::json::parse(second.err).at("message").get<std::string>(), HasSubstr("is in use"));
}

TEST(HealthTest, FailsWhileTheDiskDoesAndOnceTheServerIsGone) {
  Lab lab({}, WithFaults({}));
  WriteFile(lab.folder / "disk", "full");
  EXPECT_NE(lab.Ask({"session", "create", "--solo"}).exit_code, 0);
  EXPECT_TRUE(FailsWith(lab.Ask({"health"}), "is not serving"));
  std::filesystem::remove(lab.folder / "disk");
  EXPECT_TRUE(Eventually([&] { return lab.Ask({"health"}).exit_code == 0; }));
  lab.server().Signal(SIGKILL);
  lab.server().Wait();
  EXPECT_TRUE(FailsWith(lab.Ask({"health"}), "cannot reach"));
}

}  // namespace
}  // namespace mirrorlab::test
