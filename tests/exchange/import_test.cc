#include "common/exchange/import.h"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>

#include "common/exchange/inputs.h"
#include "common/formats/mat/writer.h"
#include "common/store/reader.h"
#include "tests/exchange/scipy_peer.h"

namespace mirrorlab::exchange {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::ThrowsMessage;

class ImportTest : public testing::Test {
 protected:
  /// Four seconds of synthetic movement in mm, with its second sample lost.
  [[nodiscard]] std::string Table(const std::string& name, int players, double rad_per_s = 3) const {
    std::string text = players == 1 ? "# synthetic\nt,x\n" : "# synthetic\nt,x1,x2\n";
    for (int k = 0; k <= 400; ++k) {
      text += fmt::format("{},{}{}\n", k / 100.0, k == 1 ? NAN : 150 * std::cos(rad_per_s * k / 100),
                          players == 1 ? "" : ",-60");
    }
    test::WriteFile(folder / name, text);
    return folder / name;
  }

  void ExpectRefusal(const std::vector<std::filesystem::path>& files, const ImportOptions& options,
                     const std::string& message) {
    EXPECT_THAT([&] { Import(db, files, options); }, ThrowsMessage<std::invalid_argument>(HasSubstr(message)));
  }

  [[nodiscard]] size_t TrialCount() const { return store::Reader(db).ListTrials({}).size(); }

  test::TempFolder folder;
  std::string db = folder / "lab.db";
  formats::TableOptions in_mm{.range = 600};
};

TEST_F(ImportTest, StoresAJointTrialWithItsRawValues) {
  const auto results = Import(db, {Table("pair.csv", 2)}, {.table = in_mm, .participants = {"a", "b"}, .dyad = "D"});
  store::Reader reader(db);
  const store::Trial trial = reader.LoadTrial(results.at(0).trial_id);
  EXPECT_EQ(trial.kind, store::TrialKind::kJoint);
  EXPECT_EQ(trial.origin, store::TrialOrigin::kImported);
  EXPECT_EQ(trial.status, store::TrialStatus::kComplete);
  EXPECT_EQ(trial.game.duration_ns, 4'000'000'000);
  EXPECT_EQ(trial.dyad + trial.seats.at(1).participant + trial.experiment, "Dbpair.csv");
  EXPECT_TRUE(trial.synthetic);
  std::vector<store::RawSample> samples;
  reader.ForEachSample(trial.id, 1, [&](const store::RawSample& sample) { samples.push_back(sample); });
  ASSERT_EQ(samples.size(), 401U);
  EXPECT_EQ(samples[0].sample.x, 0.25);
  EXPECT_EQ(samples[0].raw, 150);
  EXPECT_TRUE(samples[1].sample.lost);
}

TEST_F(ImportTest, ASoloBecomesASignature) {
  const auto results = Import(db, {Table("my solo.csv", 1)}, {.table = in_mm, .participants = {"a"}});
  store::Reader reader(db);
  const store::NamedSignature entry = reader.FindSignature("my-solo").value_or(store::NamedSignature());
  EXPECT_EQ(entry.trial_id, results.at(0).trial_id);
  EXPECT_EQ(entry.participant, "a");
  // The velocity of 0.25 cos 3t, which starts two samples in.
  EXPECT_NEAR(reader.LoadSignature(entry.signature_id)->At(1.98), -0.75 * std::sin(6.0), 1e-4);
}

TEST_F(ImportTest, RepeatingAddsNothingEvenUnderANewFileName) {
  EXPECT_TRUE(Import(db, {Table("a.csv", 2), Table("b.csv", 1)}, {.table = in_mm}).at(1).added);
  for (const Imported& again : Import(db, {Table("c.csv", 2), Table("b.csv", 1)}, {.table = in_mm}))
    EXPECT_FALSE(again.added);
  EXPECT_EQ(TrialCount(), 2U);
}

TEST_F(ImportTest, OneSoloMayServeTwoDyads) {
  for (const std::string dyad : {"A", "B", "A", "B"})
    Import(db, {Table("s.csv", 1)}, {.table = in_mm, .participants = {"p"}, .dyad = dyad});
  EXPECT_EQ(TrialCount(), 2U);
  EXPECT_EQ(store::Reader(db).ListTrials({.dyad = "B"}).size(), 1U);
}

TEST_F(ImportTest, IsAllOrNothing) {
  test::WriteFile(folder / "bad.csv", "t,x\n0,0\n1,oops\n");
  ExpectRefusal({Table("s.csv", 1), folder / "bad.csv"}, {.table = in_mm}, "bad.csv:3");
  EXPECT_FALSE(std::filesystem::exists(db));
  Import(db, {Table("s.csv", 1)}, {.table = in_mm});
  ExpectRefusal({Table("pair.csv", 2), Table("s.csv", 1, 4)}, {.table = in_mm}, "--name");
  EXPECT_EQ(TrialCount(), 1U);
  EXPECT_EQ(Import(db, {folder / "s.csv"}, {.table = in_mm, .name = "faster"}).at(0).signature, "faster");
}

TEST_F(ImportTest, TheCommandReportsWhatItStoredAndFailsInOneLine) {
  const test::Outcome stored =
      test::Mirrorlab({"import", "--db", db, "--participant", "a", Table("s.csv", 1), "--json"});
  EXPECT_EQ(stored.exit_code, 0);
  EXPECT_THAT(stored.out, HasSubstr(store::Reader(db).ListTrials({.participant = "a"}).at(0).id));
  EXPECT_THAT(stored.err, HasSubstr("--range"));
  const test::Outcome refused = test::Mirrorlab({"import", "--db", db, folder / "s.csv", "--column", "y"});
  EXPECT_EQ(refused.exit_code, 1);
  EXPECT_THAT(refused.err, testing::MatchesRegex("[^\n]*s.csv:2: --column y names no column[^\n]*\n"));
}

TEST_F(ImportTest, NamesWhatIsWrongWithAMatFilesSeries) {
  const auto expect_refusal = [&](const std::vector<double>& t_s, const std::vector<double>& x,
                                  const std::string& message) {
    formats::AtomicFile out(folder / "f.mat");
    formats::MatWriter(out).Add(
        "a", formats::MatArray::Struct({{"t", formats::MatArray::Column(t_s)}, {"x", formats::MatArray::Column(x)}}));
    out.Commit();
    ExpectRefusal({folder / "f.mat"}, {}, message);
  };
  expect_refusal({0, 0.1}, {0, 0, 0}, "f.mat:a.t has 2 times for 3 samples");
  expect_refusal({0, 0.2, 0.1}, {0, 0, 0}, "f.mat:a: time runs backwards at sample 3");
  expect_refusal({0, NAN}, {0, 0}, "sample 2 has the time nan");
  expect_refusal({0, 0.1}, {0, INFINITY}, "sample 2 is infinite");
  expect_refusal({0, 90'000}, {0, 0}, "over the limit of 24 h");
}

TEST_F(ImportTest, AsksWhoPlayed) {
  ExpectRefusal({Table("pair.csv", 2)}, {.table = in_mm, .participants = {"a"}}, "once for each");
  ExpectRefusal({Table("s.csv", 1)}, {.table = in_mm, .dyad = "D"}, "--participant");
}

TEST_F(ImportTest, ASignatureIsItsVelocityColumnDividedByTheRange) {
  test::WriteFile(folder / "s.csv", "t,x,v\n0,0,300\n0.1,0,NaN\n0.2,0,-60\n");
  const model::Signature signature = ReadSignature(folder / "s.csv", in_mm);
  EXPECT_THAT(signature.v_per_s(), testing::ElementsAre(0.5, -0.1));
  WriteSignature(signature, folder / "out.csv");
  EXPECT_EQ(test::ReadFile(folder / "out.csv"), "t,v\n0,0.5\n0.2,-0.1\n");
  EXPECT_THAT([&] { ReadSignature(Table("pair.csv", 2), in_mm); },
              ThrowsMessage<std::invalid_argument>(HasSubstr("--column")));
}

TEST_F(ImportTest, TakesTheAuthorsSignatures) {
  MIRRORLAB_NEEDS_SHARED();
  const std::string file = test::SharedPath("data/signatures/reference1.mat").string();
  ASSERT_EQ(Import(db, {file}, {}).size(), 9U);
  store::Reader reader(db);
  const store::NamedSignature entry = reader.FindSignature("reference1-9").value_or(store::NamedSignature());
  const auto signature = reader.LoadSignature(entry.signature_id);
  auto expected = test::ReadColumns(test::SharedPath("data/signatures/signature09.csv"));  // To ten digits.
  EXPECT_THAT(signature->t_s(), testing::Pointwise(testing::DoubleNear(1e-8), expected["t"]));
  EXPECT_THAT(signature->v_per_s(), testing::Pointwise(testing::DoubleNear(1e-9), expected["v"]));
  EXPECT_NEAR(reader.Samples(entry.trial_id, 1).at(778).x, expected["x"].at(778), 1e-9);
  for (const char* part : {":9", ":reference1(9)", ":reference1-9"})
    EXPECT_EQ(ReadSignature(file + part).v_per_s(), signature->v_per_s());
  EXPECT_THAT([&] { ReadSignature(file); }, ThrowsMessage<std::invalid_argument>(HasSubstr("has 9 signatures")));
}

/// The first sample of each of the peer's recordings spells out its dyad, player and trial.
void ExpectInTheirPlaces(const std::string& db, store::TrialOrigin origin, int first_joint) {
  store::Reader reader(db);
  for (const store::Trial& trial : reader.ListTrials({.origin = origin})) {
    for (size_t index = 0; index < trial.seats.size(); ++index) {
      const auto code = std::lround(reader.Samples(trial.id, static_cast<int>(index) + 1).at(0).x * 10000);
      const bool solo = trial.kind == store::TrialKind::kSolo;
      EXPECT_EQ(trial.dyad, fmt::format("dyad{}", code / 100));
      EXPECT_EQ(trial.seats[index].participant, fmt::format("dyad{}-p{}", code / 100, code / 10 % 10));
      EXPECT_TRUE(solo || code / 10 % 10 == static_cast<int>(index) + 1);
      EXPECT_EQ(trial.number, code % 10 - (solo ? 0 : first_joint - 1));
    }
  }
}

TEST_F(ImportTest, TakesThePapersDyadsHoweverTheyAreNested) {
  test::ScipyPeer("write", folder.path().string());
  ASSERT_EQ(Import(db, {folder / "hp_fields.mat"}, {}).size(), 8U * 9);
  ASSERT_EQ(Import(db, {folder / "vp_fields.mat"}, {}).size(), 8U * 9);
  ExpectInTheirPlaces(db, store::TrialOrigin::kImported, 4);
  ExpectInTheirPlaces(db, store::TrialOrigin::kSimulated, 1);
  EXPECT_EQ(store::Reader(db).ListSignatures().size(), 8U * 6);
  const store::Trial sixth =
      store::Reader(db).ListTrials({.dyad = "dyad2", .origin = store::TrialOrigin::kSimulated}).at(5);
  EXPECT_EQ(sixth.seats[0].signature_name + " " + sixth.seats[1].signature_name, "dyad2-p1-solo2 dyad2-p2-solo3");

  // Any difference in numbers or names would add trials.
  for (const std::string form : {"hp_arrays", "hp_cells", "hp_grid", "vp_arrays"}) {
    EXPECT_EQ(Import(db, {folder / (form + ".mat")}, {}).size(), 8U * 9) << form;
    EXPECT_EQ(TrialCount(), 2U * 8 * 9) << form;
  }
  EXPECT_EQ(Import(db, {folder / "hp_arrays.mat:dyad(3)"}, {}).at(8).name, "dyad3-joint3");
  EXPECT_EQ(ReadSignatures(folder / "hp_fields.mat:data.dyad3.player2").at(0).name, "dyad3-p2-solo1");
  ExpectRefusal({folder / "hp_others.mat"}, {}, "give these dyads other names with --dyad");
  EXPECT_EQ(Import(db, {folder / "hp_others.mat"}, {.dyad = "lab"}).at(0).dyad, "lab1");
}

TEST_F(ImportTest, TakesThePapersAvatarTrialAndPickedMatrices) {
  test::ScipyPeer("write", folder.path().string());
  const auto results = Import(db, {folder / "avatar.mat"}, {});
  ASSERT_EQ(results.size(), 3U);
  store::Reader reader(db);
  EXPECT_EQ(reader.LoadSignature(reader.ListSignatures().at(1).signature_id)->At(0), 0.0021);
  EXPECT_EQ(reader.Samples(results[2].trial_id, 1).at(0), (model::Sample{0, 0.0012}));
  EXPECT_EQ(reader.Samples(results[2].trial_id, 2).at(0), (model::Sample{16'000'000, 0.0022}));

  ExpectRefusal({folder / "other.mat"}, {}, "it holds log.samples (400x3 numbers), log.note (text)");
  ExpectRefusal({folder / "other.mat:nothing"}, {}, "has no nothing");
  EXPECT_THAT(DescribeFile(folder / "avatar.mat", {}),
              AllOf(HasSubstr("3  avatar-joint"), HasSubstr("avatar.sigVP.V")));
  EXPECT_EQ(ReadRecording(folder / "other.mat:log.samples").positions.at(1).values.at(0), 0.0021);
}

}  // namespace
}  // namespace mirrorlab::exchange
