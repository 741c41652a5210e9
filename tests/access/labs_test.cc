#include "tests/access/labs.h"

#include "common/base/units.h"
#include "server/api/rate_limit.h"

namespace mirrorlab::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

TEST_F(TwoLabs, HaveTheirOwnPseudonymsAndSignatureNames) {
  const nlohmann::json other = Create(south, {"--solo", "--participant", "P01"}, "5");
  const auto playing = lab.Capture(other["join_codes"][0], {"--source", "replay:" + lab.Movement(2)});
  const std::string solo = Play(Create(north, {"--solo", "--participant", "P01"}, "5"), {1});
  ASSERT_TRUE(EndsWell(*playing));
  EXPECT_THAT(Column({"trials"}, north, "id"), ElementsAre(solo));
  EXPECT_THAT(Column({"signature", "list"}, north, "name"), ElementsAre("P01-solo-1"));
  EXPECT_THAT(Column({"signature", "list"}, Lab::kToken, "name"), ElementsAre("north/P01-solo-1", "south/P01-solo-1"));
  EXPECT_EQ(nlohmann::json::parse(Mirrorlab({"trials", "--db", lab.db(), "--lab", "north", "--json"}).out).size(), 1);

  const std::string joint = Play(Create(north, {"--signature", "P01-solo-1", "--participant", "P01"}, "5"), {3});
  const std::string report = lab.folder / "report.html";
  ASSERT_EQ(Mirrorlab({"analyze", "--db", lab.db(), "--trial", joint, "--report", report}).exit_code, 0);
  EXPECT_NE(ReadFile(report).find("1 solo of P01"), std::string::npos);

  const std::string bids = lab.folder / "bids";
  ASSERT_EQ(Mirrorlab({"export", "--db", lab.db(), "--format", "bids", "--out", bids}).exit_code, 0);
  EXPECT_THAT(ReadFile(bids + "/participants.tsv"),
              AllOf(testing::HasSubstr("north/P01"), testing::HasSubstr("south/P01")));
}

TEST_F(TwoLabs, ShareASignatureUntilItIsWithdrawn) {
  Import(north, 1, "calm", "P01");
  ASSERT_EQ(lab.AskJson({"share", "--signature", "calm", "--with", "south"}, north)["shared_with"][0], "south");
  EXPECT_THAT(Column({"signature", "list"}, south, "name"), ElementsAre("north/calm"));
  const store::Trial trial = lab.Trial(Create(south, {"--signature", "calm", "--participant", "P01"})["trials"][0]);
  EXPECT_EQ(trial.seats[1].participant, "north/P01");
  EXPECT_THAT(Column({"trials"}, north, "id"), IsEmpty());
  EXPECT_TRUE(FailsWith(lab.Ask({"share", "--signature", "north/calm", "--with", "admin"}, south), "of your own"));

  ASSERT_EQ(lab.Ask({"share", "--signature", "calm", "--with", "south", "--withdraw"}, north).exit_code, 0);
  EXPECT_THAT(Column({"signature", "list"}, south, "name"), IsEmpty());
  EXPECT_THAT(Column({"audit"}, north, "action"),
              ElementsAre("add lab", "create token", "import signature", "share signature", "unshare signature"));
}

TEST_F(TwoLabs, AStudysOwnerSeesItsTrialsButDoesNotSteerThem) {
  ASSERT_EQ(lab.Ask({"study", "load", SourcePath("docs/examples/studies/paper.toml")}, north).exit_code, 0);
  const std::string study = Column({"study", "list"}, north, "id").at(0);
  ASSERT_EQ(lab.Ask({"share", "--study", study, "--with", "south"}, north).exit_code, 0);
  const nlohmann::json session =
      lab.AskJson({"study", "start", study, "--participant", "A", "--participant", "B"}, south);
  Create(south, {"--solo"});
  EXPECT_EQ(Column({"trials"}, north, "id").size(), Column({"trials"}, south, "id").size() - 1);
  EXPECT_THAT(Column({"session", "list"}, north, "id"), ElementsAre(session.at("session")));
  EXPECT_TRUE(FailsWith(lab.Ask({"session", "abort", session.at("session")}, north), "only the lab that runs"));
  EXPECT_TRUE(FailsWith(lab.Ask({"participant", "erase", "A"}, north), "has no participant"));
}

TEST_F(TwoLabs, RefuseBadNamesAndKeepTheAdminsToken) {
  for (const char* taken : {"north", "admin"}) EXPECT_TRUE(FailsWith(lab.Ask({"lab", "add", taken}), "already"));
  EXPECT_TRUE(FailsWith(lab.Ask({"lab", "add", " "}), "needs a name"));
  EXPECT_EQ(lab.Ask({"lab", "add", "'; DROP TABLE labs"}).exit_code, 0);
  EXPECT_THAT(Column({"lab", "list"}, Lab::kToken, "name"), ElementsAre("'; DROP TABLE labs", "north", "south"));
  EXPECT_TRUE(
      FailsWith(lab.Ask({"token", "revoke", Column({"token", "list"}, Lab::kToken, "id")[0]}), "cannot be revoked"));
}

TEST(RateLimitTest, AllowsABurstAndThenItsRate) {
  server::RateLimit limit(5, 2);
  int allowed = 0;
  for (int64_t now_ns = 0; now_ns <= 10 * kSecondNs; now_ns += kMillisecondNs) allowed += limit.Allow("a", now_ns);
  EXPECT_EQ(allowed, 5 + 2 * 10);
}

}  // namespace
}  // namespace mirrorlab::test
