#include "common/store/erasure.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <csignal>
#include <unordered_set>

#include "common/store/redaction.h"
#include "tests/access/labs.h"

namespace mirrorlab::test {
namespace {

constexpr const char* kLeaver = "Quill42";

class ErasureTest : public TwoLabs {
 protected:
  /// The values of a query's one column, less round ones such as anybody's data may have.
  std::unordered_set<uint64_t> Values(const std::string& sql) {
    std::unordered_set<uint64_t> values;
    store::Reader reader(lab.db());
    for (store::Query row = reader.connection().Select(sql); row.Next();) {
      if (std::abs(row.Real(0)) > 1e-6 && std::abs(row.Real(0)) != 0.5)
        values.insert(std::bit_cast<uint64_t>(row.Real(0)));
    }
    return values;
  }

  /// How often the files have one of the values, as SQLite writes them, or the pseudonym.
  int Traces(const std::unordered_set<uint64_t>& values) {
    int found = 0;
    for (const auto& file : std::filesystem::directory_iterator(lab.folder / "server")) {
      const std::string bytes = ReadFile(file.path());
      found += bytes.find(kLeaver) != std::string::npos;
      uint64_t window = 0;
      for (const unsigned char byte : bytes) found += values.contains(window = window << 8 | byte);
    }
    return found;
  }

  nlohmann::json Erase() { return lab.AskJson({"participant", "erase", kLeaver}, north); }
  Outcome Offline(const Arguments& arguments) { return Mirrorlab(arguments + Arguments{"--db", lab.db()}); }
};

TEST_F(ErasureTest, LeavesNoByteOfThemAndAllOfTheirPartner) {
  Play(Create(north, {"--solo", "--participant", kLeaver}, "5"), {1});
  ASSERT_EQ(lab.Ask({"share", "--signature", "Quill42-solo-1", "--with", "south"}, north).exit_code, 0);
  const std::string copy = Play(Create(south, {"--signature", "Quill42-solo-1", "--participant", "Fern"}), {2});
  const nlohmann::json pair =
      lab.AskJson({"session", "create", "--humans", "2", "--participant", kLeaver, "--participant", "Moss", "--dyad",
                   "Quill42-Moss", "--instructions", "Follow Quill42", "--duration", "1", "--countdown", "0.8",
                   "--reading-time", "0"},
                  north);
  const auto first = lab.Display(pair["join_codes"][0], {"--source", "replay:" + lab.Movement(1)});
  const auto second = lab.Display(pair["join_codes"][1], {"--source", "replay:" + lab.Movement(3)});
  ASSERT_TRUE(EndsWell(*first) && EndsWell(*second));
  const std::string joint = pair["trials"][0];
  const std::string theirs = " JOIN seats USING (trial_id, seat) WHERE participant = 'Quill42'";
  const auto values = Values("SELECT x FROM samples" + theirs +
                             " UNION SELECT v_per_s FROM signature_samples "
                             "UNION SELECT x FROM frames WHERE drawn_seat = 1");
  ASSERT_GT(values.size(), 800);
  ASSERT_GE(Traces(values), std::ssize(values) / 2);
  const auto partners = lab.Export(joint, "samples", {"--seat", "2"}).at("x");
  const auto played = lab.Export(copy, "csv");

  EXPECT_EQ(lab.AskJson({"participant", "erase", kLeaver, "--dry-run"}, north).at("trials_removed"), 1);
  EXPECT_EQ(Column({"trials"}, north, "id").size(), 2);
  const nlohmann::json erased = Erase();
  EXPECT_EQ(Traces(values), 0);
  EXPECT_EQ(erased.at("trials_redacted"), 2);
  EXPECT_EQ(erased.at("signatures_removed"), 1);
  EXPECT_EQ(Column({"audit"}, north, "action").back(), "erase participant");

  EXPECT_THAT(Column({"trials"}, north, "id"), testing::ElementsAre(joint));
  EXPECT_EQ(Column({"session", "list"}, north, "id").size(), 1);
  EXPECT_EQ(lab.Export(joint, "samples").at("x"), partners);
  EXPECT_TRUE(std::isnan(lab.Export(joint, "csv").at("x1").at(50)));
  EXPECT_TRUE(std::isnan(lab.Export(joint, "frames", {"--seat", "2"}).at("x1").at(0)));
  EXPECT_EQ(lab.Export(copy, "csv"), played);
  EXPECT_TRUE(lab.Verifies());
  for (const char* format : {"mat", "bids"}) {
    const Outcome exported = Offline({"export", "--format", format, "--out", lab.folder / format});
    EXPECT_EQ(exported.exit_code, 0) << exported.err;
  }
  for (const std::string& id : {joint, copy}) {
    const Outcome analysed = Offline({"analyze", "--trial", id, "--json", "--report", lab.folder / "report.html"});
    EXPECT_EQ(analysed.exit_code, 0) << analysed.err;
    EXPECT_THAT(analysed.out, testing::HasSubstr("was erased"));
    EXPECT_NE(ReadFile(lab.folder / "report.html").find("was erased"), std::string::npos);
  }
}

TEST_F(ErasureTest, EndsARunningSessionAndTheirClientDeletesItsSpool) {
  const nlohmann::json session =
      Create(north, {"--humans", "2", "--participant", kLeaver, "--participant", "Moss"}, "600");
  const auto leaver = lab.Capture(session["join_codes"][0], {"--source", "replay:" + lab.Movement(1)});
  const auto partner = lab.Capture(session["join_codes"][1], {"--source", "replay:" + lab.Movement(2)});
  lab.AwaitStored(session["trials"][0], 0.5);
  const auto values = Values("SELECT x FROM samples WHERE seat = 1");
  EXPECT_EQ(Erase().at("sessions_aborted"), 1);
  EXPECT_TRUE(FailsWith(*leaver, "has been erased"));
  EXPECT_TRUE(EndsWell(*partner));
  EXPECT_TRUE(std::filesystem::is_empty(lab.folder / "state/mirrorlab/spool"));
  EXPECT_EQ(Traces(values), 0);
  EXPECT_EQ(lab.Trial(session["trials"][0]).status, store::TrialStatus::kAborted);
  EXPECT_FALSE(Values("SELECT x FROM samples WHERE seat = 2").empty());
}

TEST_F(ErasureTest, WorksOnTheFileAndALateSpoolIsRefused) {
  const Arguments replay = {"--source", "replay:" + lab.Movement(1)};
  Import(north, 2, "calm", "Moss");
  const nlohmann::json session = Create(north, {"--signature", "calm", "--participant", kLeaver}, "600");
  const auto capture = lab.Capture(session["join_codes"][0], replay);
  lab.AwaitStored(session["trials"][0], 0.5);
  const Arguments erase = {"participant", "erase", kLeaver, "--lab", "north"};
  EXPECT_TRUE(FailsWith(Offline(erase), "is in use"));
  for (Process* process : {&lab.server(), capture.get()}) {
    process->Signal(SIGKILL);
    process->Wait();
  }
  const auto values = Values("SELECT x FROM samples UNION SELECT x FROM states");
  ASSERT_EQ(Offline(erase).exit_code, 0);
  EXPECT_TRUE(FailsWith(Offline(erase), "has no participant"));
  lab.StartServer();
  EXPECT_TRUE(FailsWith(*lab.Capture(session["join_codes"][0], replay), "has been erased"));
  EXPECT_TRUE(std::filesystem::is_empty(lab.folder / "state/mirrorlab/spool"));
  EXPECT_EQ(Traces(values), 0);
  EXPECT_THAT(Column({"signature", "list"}, north, "name"), testing::ElementsAre("calm"));
}

TEST_F(ErasureTest, SparesANamesakeWithTheSameTraceAndCanBeAppliedToACopy) {
  for (const std::string& token : {north, south}) {
    Import(token, 1, "calm", kLeaver);
    Create(token, {"--signature", "calm", "--participant", "Moss", "--dyad", "Moss+Quill42"});
  }
  store::Connection(lab.db(), store::Connection::Mode::kRead).Run("VACUUM INTO ?", lab.folder / "copy.db");
  Erase();
  store::Reader original(lab.db());
  store::Writer copy(lab.folder / "copy.db");
  for (const int expected : {1, 0}) {
    copy.Transact([&] { EXPECT_EQ(store::Erase(copy, store::ListTombstones(original)).signatures_removed, expected); });
  }
  for (store::Reader* reader : {&original, &copy.reader()}) {
    const std::vector<store::Trial> trials = reader->ListTrials({});
    EXPECT_TRUE(trials.at(0).seats[1].erased);
    EXPECT_EQ(trials[0].dyad, original.ListTrials({})[0].dyad);
    EXPECT_THAT(trials[0].dyad, testing::StartsWith("Moss+erased-"));
    EXPECT_EQ(trials.at(1).dyad, "Moss+Quill42");
    EXPECT_NE(reader->LoadTrial(trials[1].id).game.seats[1].signature, nullptr);
    EXPECT_EQ(reader->ListSignatures().at(0).name, "south/calm");
  }
}

TEST(RedactionTest, TakesWholeWordsAndSparesLongerPseudonyms) {
  const auto without = [](const char* pseudonym, const char* text) {
    return store::Redacted(text, {"", pseudonym, "X"}, {"P1b"});
  };
  EXPECT_EQ(without("P1", "P1-P10 pairP1 P1_P1 P1b-solo P1xP2"), "X-P10 pairX X_X P1b-solo XxP2");
  EXPECT_EQ(without("Ann", "Ann, Anna and AnnBob"), "X, Anna and XBob");
}

}  // namespace
}  // namespace mirrorlab::test
