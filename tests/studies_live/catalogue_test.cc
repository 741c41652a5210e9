#include <future>

#include "tests/studies_live/rig.h"

namespace mirrorlab::test {
namespace {

using testing::ElementsAre;
using CatalogueTest = StudyRig;

constexpr const char* kSoloBlock = "[[block]]\nname = 'b'\nrole = 'solo'\n";
constexpr const char* kFourConditions = "condition = [{name = 'A'}, {name = 'B'}, {name = 'C'}, {name = 'D'}]\n";

TEST_F(CatalogueTest, AChangedTextIsANewVersionAndSessionsKeepTheirs) {
  Load(kSoloBlock);
  Start({"=1+1"});
  EXPECT_THAT(TryToLoad(kSoloBlock).out, testing::HasSubstr("unchanged at version 1"));
  EXPECT_TRUE(FailsWith(TryToLoad(std::string(kSoloBlock) + "repeat = 2"), "s.toml, line 7: repeat is not a key"));
  EXPECT_TRUE(FailsWith(TryToLoad("[[block]]\nname = 'b'\nsignature = 'x'"), "line 6: \"x\" is not in the library"));
  Load(std::string(kSoloBlock) + "duration_s = 30");
  Start({"a,\"b\""});
  EXPECT_THAT(Cells(Table(), {"version", "participant", "duration_s", "status", "consent"}),
              ElementsAre("1 '=1+1 60 waiting not_asked", "2 a,\"b\" 30 waiting not_asked"));
  EXPECT_THAT(lab.Ask({"study", "show", "s", "--at-version", "1", "--text"}).out, testing::EndsWith(kSoloBlock));
  EXPECT_EQ(lab.AskJson({"study", "list"}).at(0).at("sessions"), 2);
  EXPECT_TRUE(FailsWith(lab.Ask({"study", "show", "s", "--at-version", "3"}), "no version 3"));
  EXPECT_TRUE(FailsWith(lab.Ask({"study", "progress", "t"}), "there is no study \"t\""));
  EXPECT_TRUE(FailsWith(lab.Ask({"study", "start", "s", "--participant=a", "--participant=b"}), "needs 1 participant"));
}

TEST_F(CatalogueTest, SessionsStartedAtOnceGetDifferentRowsAndAnUnplayedRowIsGivenOutAgain) {
  Load(std::string(kSoloBlock) + "duration_s = 0.2\norder = 'latin-square'\n" + kFourConditions);
  std::vector<std::future<CreatedSession>> starts(4);
  for (auto& start : starts) start = std::async(std::launch::async, [&] { return Start({"P"}); });
  std::map<std::string, CreatedSession> by_first_condition;
  for (auto& start : starts) {
    const CreatedSession session = start.get();
    by_first_condition[lab.Trial(session.trials[0]).condition] = session;
  }
  ASSERT_EQ(by_first_condition.size(), 4);

  const CreatedSession& played = by_first_condition["B"];
  const auto display = Rehearse(played.codes[0], lab.Movement(1));
  ASSERT_TRUE(Becomes(played.trials[0], store::TrialStatus::kComplete));
  Steer("abort", played);
  Steer("abort", by_first_condition["C"]);
  EXPECT_EQ(lab.Trial(Start({"Q"}).trials[0]).condition, "C");
  EXPECT_EQ(lab.Trial(Start({"R"}).trials[0]).condition, "A");
  EXPECT_EQ(Cells(Table(), {"square_row", "order", "condition"}).back(), "1 4 C");
}

TEST_F(CatalogueTest, LabsShareOneSquareAndAllOfItIsBalanced) {
  Load(std::string(kSoloBlock) + "order = 'latin-square'\n" + kFourConditions);
  for (const char* name : {"north", "south"}) {
    const std::string token = AddLab(name);
    ASSERT_EQ(lab.Ask({"share", "--study", "s", "--with", name}).exit_code, 0);
    for (const char* participant : {"P", "Q"}) Start({participant}, token);
  }
  std::map<std::string, std::string> orders;
  for (const TableRow& row : Table()) orders[row.at("lab") + row.at("participant")] += row.at("condition");
  EXPECT_THAT(orders, ElementsAre(std::pair("northP", "ABDC"), std::pair("northQ", "BCAD"), std::pair("southP", "CDBA"),
                                  std::pair("southQ", "DACB")));
}

TEST_F(CatalogueTest, ANamedSignatureIsTheOwnersInEveryLabAndNeverANamesake) {
  const std::string north = AddLab("north");
  const std::string south = AddLab("south");
  for (const auto& [token, amplitude] : {std::pair{north, 0.1}, {south, 0.4}}) {
    ASSERT_EQ(lab.Ask({"signature", "import", Sine("calm", amplitude), "--participant", "P01"}, token).exit_code, 0);
  }
  Load("[[block]]\nname = 'b'\nsignature = 'calm'", north);
  EXPECT_TRUE(FailsWith(lab.Ask({"study", "start", "s", "--participant=Q"}, south), "there is no study"));
  ASSERT_EQ(lab.Ask({"share", "--study", "s", "--with", "south"}, north).exit_code, 0);
  EXPECT_EQ(lab.Trial(Start({"Q"}, south).trials[0]).seats[1].signature_name, "north/calm");
  ASSERT_EQ(lab.Ask({"participant", "erase", "P01"}, north).exit_code, 0);
  EXPECT_TRUE(FailsWith(lab.Ask({"study", "start", "s", "--participant=R"}, south), "not in its owner's library"));
  EXPECT_THAT(Cells(Table(north), {"lab", "participant", "status", "signature"}), ElementsAre("south Q aborted "));
}

TEST_F(CatalogueTest, AStoredSeedGivesItsSessionsOrderAgain) {
  const std::string blocks = std::string(kSoloBlock) + "order = 'shuffled'\nrepeats = 5\n" + kFourConditions;
  Load(blocks);
  Start({"P"});
  Start({"Q"});
  Load("seed = " + Table().at(0).at("seed") + "\n" + blocks);
  Start({"R"});
  std::map<std::string, std::string> orders;
  for (const TableRow& row : Table()) orders[row.at("participant")] += row.at("condition");
  EXPECT_NE(orders["P"], orders["Q"]);  // They are alike once in 24^5 times.
  EXPECT_EQ(orders["P"], orders["R"]);
}

}  // namespace
}  // namespace mirrorlab::test
