#include <gmock/gmock.h>

#include <csignal>

#include "tests/support/lab/lab.h"

namespace mirrorlab::test {
namespace {

TEST(RefusalsTest, BadInputNamesItsCauseAndDisturbsNoOtherSession) {
  const Lab lab({"--max-sessions", "2"});
  const Arguments replay = {"--source", "replay:" + lab.Movement(2)};
  const CreatedSession session = lab.Create({"--signature", lab.Movement(1), "--duration", "15", "--headless"});
  const auto capture = lab.Capture(session.codes[0], replay);
  lab.AwaitStored(session.trials[0], 0);
  const auto intruder = lab.Capture(session.codes[0], replay);

  const Arguments create = {"session", "create", "--signature", lab.Movement(1)};
  for (const auto& [arguments, cause] :
       std::map<Arguments, std::string>{{{"--weights", "0.5,0.5,0.5"}, "sum"},
                                        {{"--eta", "nan"}, "eta"},
                                        {{"--duration", "nan"}, "--duration"},
                                        {{"--duration", "3601"}, "duration"},
                                        {{"--period", "0.5"}, "period"},
                                        {{"--eta", "1e-12", "--period", "0.001"}, "real time"},
                                        {{"--participant", "a\nb"}, "control character"},
                                        {{"--participant", "\xff"}, "UTF-8"},
                                        {{"--signature", "unknown"}, "\"unknown\" is neither"},
                                        {{"--solo"}, "--solo"},
                                        {{"--leader", "3"}, "--leader"}}) {
    EXPECT_TRUE(FailsWith(lab.Ask(create + arguments), cause));
  }
  EXPECT_TRUE(FailsWith(lab.Ask(create, "guess"), "token is wrong"));
  EXPECT_TRUE(FailsWith(lab.Ask(create, ""), "MIRRORLAB_TOKEN"));
  EXPECT_TRUE(FailsWith(*lab.Capture("abc-0000-0000-0000", replay), "join code is wrong"));
  EXPECT_EQ(lab.Ask(create).exit_code, 0);
  EXPECT_TRUE(FailsWith(lab.Ask(create), "limit of 2 open sessions"));
  EXPECT_TRUE(FailsWith(*intruder, "seat 1 is taken"));

  EXPECT_TRUE(EndsWell(*capture));
  EXPECT_EQ(lab.Export(session.trials[0], "samples").at("x").size(), 1501);
}

TEST(RefusalsTest, AServerRefusesWhatIsNotItsToHave) {
  const Lab lab;
  const auto start = [](const std::string& db, const std::string& address) {
    return Execute({Program("mirrorlab-server"), "--db", db, "--listen", address}, {}, 30);
  };
  EXPECT_TRUE(FailsWith(start(lab.db(), "127.0.0.1:0"), "in use"));
  EXPECT_TRUE(FailsWith(start(lab.folder / "other.db", lab.address()), "port is in use"));
  EXPECT_TRUE(FailsWith(start(lab.folder / "other.db", "localhost:" + std::to_string(lab.port())), "port is in use"));
  EXPECT_TRUE(FailsWith(start(lab.Movement(1), "127.0.0.1:0"), "not a mirrorlab database"));
  EXPECT_TRUE(FailsWith(start(lab.folder / "other.db", "0.0.0.0:0"), "--allow-plaintext"));
  EXPECT_EQ(lab.Ask({"trials"}).exit_code, 0);
}

TEST(RefusalsTest, SecretsAreNeitherStoredNorLogged) {
  Lab lab({}, {{"MIRRORLAB_TOKEN", ""}});
  const std::string token_file = lab.db() + ".token";
  using std::filesystem::perms;
  EXPECT_EQ(std::filesystem::status(token_file).permissions(), perms::owner_read | perms::owner_write);
  const Outcome created = lab.Ask({"session", "create", "--solo", "--json", "--token-file", token_file}, "");
  const std::string code = nlohmann::json::parse(created.out).at("join_codes").at(0);
  lab.server().Signal(SIGTERM);
  ASSERT_TRUE(EndsWell(lab.server()));
  for (const std::string& secret : {ReadFile(token_file).substr(0, 20), code.substr(4)}) {
    EXPECT_EQ((ReadFile(lab.db()) + lab.server().err()).find(secret), std::string::npos);
  }
}

TEST(RefusalsTest, EveryProgramAndCommandHasHelpWithAnExample) {
  for (const char* name : {"mirrorlab", "mirrorlab-server", "mirrorlab-capture", "mirrorlab-display"}) {
    EXPECT_THAT(Execute({Program(name), "--help"}).out, testing::HasSubstr("Example"));
    EXPECT_THAT(Execute({Program(name), "--version"}).out, testing::StartsWith(name));
  }
  const std::function<void(const Arguments&)> visit = [&](const Arguments& command) {
    const std::string help = Mirrorlab(command + Arguments{"--help"}).out;
    EXPECT_THAT(help, testing::HasSubstr("Example")) << testing::PrintToString(command);
    std::istringstream lines(help.substr(std::min(help.size(), help.find("Subcommands:"))));
    std::string line;
    for (std::getline(lines, line); std::getline(lines, line) && !line.empty();) {
      if (line[2] != ' ') visit(command + Arguments{line.substr(2, line.find(' ', 2) - 2)});
    }
  };
  visit({});
}

}  // namespace
}  // namespace mirrorlab::test
