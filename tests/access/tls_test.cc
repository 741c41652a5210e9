#include <gmock/gmock.h>

#include <csignal>

#include "common/net/invitation.h"
#include "tests/support/lab/lab.h"

namespace mirrorlab::test {
namespace {

class TlsTest : public testing::Test {
 protected:
  std::string NewCertificate(const std::string& name) {
    return nlohmann::json::parse(Mirrorlab({"certificate", "--out", keys / name, "--json"}).out).at("fingerprint");
  }
  nlohmann::json NewSolo(const char* duration_s) {
    return lab.AskJson({"session", "create", "--solo", "--headless", "--countdown", "0.3", "--duration", duration_s,
                        "--fingerprint", fingerprint});
  }
  Arguments Joining(const std::string& invitation, const char* program = "mirrorlab-capture") {
    return {Program(program),           "--join", invitation, "--spool", lab.folder / "spool", "--source",
            "replay:" + lab.Movement(1)};
  }
  std::optional<int64_t> Count(const std::string& table) {
    return store::Reader(lab.db()).connection().Integer("SELECT count(*) FROM " + table);
  }

  TempFolder keys;
  std::string fingerprint = NewCertificate("own");
  Lab lab{{"--tls-cert", keys / "own.crt", "--tls-key", keys / "own.key"}};
};

TEST_F(TlsTest, AnInvitationIsAllThatAStationNeeds) {
  const nlohmann::json session = NewSolo("1");
  const std::string code = session["join_codes"][0];
  ASSERT_EQ(session["invitations"][0], code + "@" + lab.address() + "/" + fingerprint);
  Process display(Joining(session["invitations"][0], "mirrorlab-display"), {{"SDL_VIDEODRIVER", "dummy"}});
  ASSERT_TRUE(EndsWell(display));
  EXPECT_EQ(lab.Trial(session["trials"][0]).status, store::TrialStatus::kComplete);
  EXPECT_EQ(Count("samples"), 101);
}

TEST_F(TlsTest, AnotherCertificateIsRefusedBeforeASecretIsSent) {
  const std::string other = NewCertificate("other");
  const std::string code = NewSolo("1")["join_codes"][0];
  // The token and the code are right, so either would have had its effect had it reached the server.
  EXPECT_TRUE(FailsWith(lab.Ask({"lab", "add", "north", "--fingerprint", other}), "does not have the fingerprint"));
  EXPECT_TRUE(FailsWith(lab.Ask({"lab", "add", "north", "--tls"}), "cannot reach"));
  EXPECT_TRUE(FailsWith(lab.Ask({"lab", "add", "north"}), "cannot reach"));
  Process capture(Joining(code + "@" + lab.address() + "/" + other) + Arguments{"--connect-timeout", "1"});
  EXPECT_TRUE(FailsWith(capture, "cannot reach"));
  EXPECT_EQ(Count("labs WHERE id != ''"), 0);
  EXPECT_EQ(Count("clients"), 0);

  const Arguments list = {"lab", "list", "--server", lab.address()};
  const Environment token = {{"MIRRORLAB_TOKEN", Lab::kToken}};
  EXPECT_EQ(Mirrorlab(list, token + Environment{{"MIRRORLAB_FINGERPRINT", fingerprint}}).exit_code, 0);
  EXPECT_EQ(
      Mirrorlab(list + Arguments{"--tls"}, token + Environment{{"GRPC_DEFAULT_SSL_ROOTS_FILE_PATH", keys / "own.crt"}})
          .exit_code,
      0);
}

TEST_F(TlsTest, ASpoolKnowsItsServersCertificate) {
  const nlohmann::json session = NewSolo("60");
  Process first(Joining(session["invitations"][0]));
  lab.AwaitStored(session["trials"][0], 0.2);
  first.Signal(SIGKILL);
  first.Wait();
  ASSERT_FALSE(std::filesystem::is_empty(lab.folder / "spool"));

  const Lab plain;
  // Another session's spool gets only a second at each start, which a busy machine may need more than once.
  EXPECT_TRUE(Eventually([&] {
    Process next(Joining(plain.Create({"--solo", "--headless", "--duration", "1"}).codes[0]) +
                 Arguments{"--server", plain.address()});
    return EndsWell(next) && std::filesystem::is_empty(lab.folder / "spool");
  }));
}

TEST_F(TlsTest, TheServerRefusesAKeyThatIsNotItsCertificates) {
  NewCertificate("other");
  const Arguments server = {
      Program("mirrorlab-server"), "--db", keys / "new.db", "--listen", "127.0.0.1:0", "--tls-cert", keys / "own.crt"};
  EXPECT_TRUE(FailsWith(Execute(server), "go together"));
  EXPECT_TRUE(FailsWith(Execute(server + Arguments{"--tls-key", keys / "other.key"}), "is not the key of"));
  EXPECT_TRUE(FailsWith(Mirrorlab({"certificate", "--out", keys / "own"}), "exists"));
}

TEST(InvitationTest, ACodeExpiresAndANewOneReplacesItWhileACredentialLasts) {
  Lab lab;
  const Arguments replay = {"--source", "replay:" + lab.Movement(1)};
  const CreatedSession session = lab.Create({"--solo", "--headless", "--duration", "2"});
  const std::string code = lab.AskJson({"session", "invite", session.id}).at("join_code");
  EXPECT_TRUE(FailsWith(*lab.Capture(session.codes[0], replay), "join code is wrong"));
  const auto capture = lab.Capture(code, replay);
  lab.AwaitStored(session.trials[0], 0.1);
  lab.server().Signal(SIGKILL);
  lab.server().Wait();
  store::Connection(lab.db(), store::Connection::Mode::kWrite).Run("UPDATE join_codes SET expires_at = '2000'");
  lab.StartServer();
  EXPECT_TRUE(EndsWell(*capture));

  const Lab hasty({"--code-lifetime", "0.001"});
  EXPECT_TRUE(FailsWith(*hasty.Capture(hasty.Create({"--solo"}).codes[0], replay), "has expired"));
}

TEST(InvitationTest, SurvivesMailButNotBeingCutShort) {
  const std::string digits(32, 'a');
  const net::Invitation read = net::ParseInvitation("k7p-3xq9@[::1]:27551/" + digits + "\n " + digits);
  EXPECT_EQ(net::ToText(read), "k7p-3xq9@[::1]:27551/" + digits + digits);
  for (const std::string& cut :
       {"k7p-3xq9@host:1/" + digits, std::string("k7p-3xq9@host:1/"), std::string("k7p-3xq9@host")}) {
    EXPECT_THROW(net::ParseInvitation(cut), std::invalid_argument) << cut;
  }
}

}  // namespace
}  // namespace mirrorlab::test
