#include "common/exchange/export.h"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <csignal>
#include <set>

#include "common/base/units.h"
#include "common/exchange/bids_labels.h"
#include "common/exchange/inputs.h"
#include "common/formats/text.h"
#include "common/model/presets.h"
#include "common/model/synthetic.h"
#include "common/store/writer.h"
#include "tests/exchange/scipy_peer.h"

namespace mirrorlab::exchange {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsNan;
using testing::ThrowsMessage;

/// A database of synthetic trials: "avatar", a human against a virtual player, and "pair", two humans.
class ExportTest : public testing::Test {
 protected:
  void SetUp() override {
    writer.Transact([&] {
      AddAvatarTrial();
      AddPairTrial();
    });
  }

  void AddAvatarTrial() {
    const auto signature = std::make_shared<model::Signature>(model::SyntheticMovement(1).ToSignature(1));
    const model::Game game{
        40 * kMillisecondNs, kSecondNs, {{.sees = {1}}, {model::PaperPlayer({0.2, 0.4, 0.4}), signature, {0}}}};
    writer.AddTrial({.id = "avatar",
                     .status = store::TrialStatus::kComplete,
                     .synthetic = true,
                     .started_at = "2026-03-14T09:26:53.589Z",
                     .game = game,
                     .seats = {{.participant = "Zoë 1"}, {}}});
    model::Play play(game);
    std::vector<store::RawSample> samples;
    for (const model::Sample& sample : model::SyntheticMovement(2).Samples(1)) {
      play.Add(0, sample);
      samples.push_back({sample, 600 * sample.x, 1'766'309'437'000'000'001 + sample.t_ns, 7 + sample.t_ns});
    }
    while (play.Advance()) boundaries.push_back(play.boundary());
    writer.AddSamples("avatar", 1, samples);
    writer.AddBoundaries("avatar", boundaries);
    const store::Frame frame{.t_ns = 16'000'000, .refresh_ns = 8'000'000, .drawn = {{1, 0.25, 3'000'000}, {2, -0.5}}};
    writer.AddFrames("avatar", 1, {&frame, 1});
  }

  void AddPairTrial() {
    writer.AddTrial({.id = "pair",
                     .status = store::TrialStatus::kAborted,
                     .dyad = "=cmd()",
                     .synthetic = true,
                     .game = {10 * kMillisecondNs, kSecondNs, {{.sees = {1}}, {.sees = {0}}}},
                     .seats = {{.participant = "Zo-1"}, {.participant = "../b\tc"}}});
    writer.AddSamples("pair", 1,
                      std::vector<store::RawSample>{{{0, 0.0}}, {{20'000'000, 0.5}}, {{30'000'000, 0, true}}});
    writer.AddSamples("pair", 2, std::vector<store::RawSample>{{{0, 0.25}}, {{40'000'000, 0.25}}});
  }

  std::string Exported(const store::TrialFilter& filter, const ExportOptions& options,
                       const std::string& name = "out") {
    Export(writer.reader(), filter, options, outputs / name);
    return outputs / name;
  }

  void ExpectRefusal(const store::TrialFilter& filter, const ExportOptions& options, const std::string& message) {
    EXPECT_THAT([&] { Exported(filter, options); }, ThrowsMessage<std::invalid_argument>(HasSubstr(message)));
    EXPECT_TRUE(std::filesystem::is_empty(outputs.path()));
  }

  test::TempFolder folder, outputs;
  store::Writer writer{folder / "lab.db"};
  std::vector<model::Boundary> boundaries;
  store::TrialFilter avatar{.ids = {"avatar"}};
};

TEST_F(ExportTest, CsvHasTheStoredBoundariesExactly) {
  const std::string file = Exported(avatar, {"csv"});
  EXPECT_THAT(test::ReadFile(file), testing::StartsWith("t,x1,v1,x2,v2\n0,"));
  auto columns = test::ReadColumns(file);
  ASSERT_EQ(columns["t"].size(), 26U);
  for (const model::Boundary& boundary : boundaries) {
    EXPECT_EQ(columns["t"][boundary.step], static_cast<double>(boundary.step) / 25);
    EXPECT_EQ(columns["x1"][boundary.step], boundary.seats[0].x);
    EXPECT_EQ(columns["v2"][boundary.step], boundary.seats[1].v_per_s);
  }
}

TEST_F(ExportTest, CsvOfHumansIsAt100HzAndInventsNothingWhileAHandIsLost) {
  auto columns = test::ReadColumns(Exported({.ids = {"pair"}}, {"csv"}));
  EXPECT_THAT(columns["t"], ElementsAre(0, 0.01, 0.02, 0.03, 0.04));
  EXPECT_THAT(columns["x1"], ElementsAre(0, 0.25, 0.5, IsNan(), IsNan()));
  EXPECT_THAT(columns["v1"], ElementsAre(0, 25, 25, IsNan(), IsNan()));
  EXPECT_THAT(columns["x2"], testing::Each(0.25));
}

TEST_F(ExportTest, SamplesKeepEveryDigitOfTheirStamps) {
  EXPECT_THAT(test::ReadFile(Exported(avatar, {"samples"})), HasSubstr(",1766309437010000001,10000007,0,"));
  EXPECT_THAT(test::ReadColumns(Exported({.ids = {"pair"}}, {"samples"}))["seat"], ElementsAre(1, 1, 1, 2, 2));
  EXPECT_THAT(ReadRecording(Exported({.ids = {"pair"}}, {"samples", 1})).positions.at(0).values,
              ElementsAre(0, 0.5, IsNan()));
}

TEST_F(ExportTest, FramesAreAsDrawn) {
  EXPECT_EQ(test::ReadFile(Exported(avatar, {"frames"})),
            "t,x1,x2,age1_s,lost1,focused,refresh_s\n0.016,0.25,-0.5,0.003,0,1,0.008\n");
}

TEST_F(ExportTest, ManyTrialsMakeAFolderWithAnIndex) {
  const std::string out = Exported({}, {"csv"}, "all");
  EXPECT_EQ(test::ReadFile(out + "/avatar.csv"), test::ReadFile(Exported(avatar, {"csv"})));
  EXPECT_THAT(test::ReadFile(out + "/trials.csv"), HasSubstr("pair.csv,pair,,\"'=cmd()\","));
  EXPECT_THROW(Exported({}, {"bids"}, "all"), std::invalid_argument);
  EXPECT_TRUE(std::filesystem::exists(out + "/pair.csv"));
}

TEST_F(ExportTest, ARefusalLeavesNothing) {
  ExpectRefusal(avatar, {"xlsx"}, "give csv, samples, frames, pairs, synchrony, mat or bids");
  ExpectRefusal({.dyad = "none"}, {"mat"}, "no trial matches");
  ExpectRefusal({.ids = {"pair"}}, {"frames"}, "has no frames");
  ExpectRefusal({}, {"frames", 2}, "has no frames");
  ExpectRefusal(avatar, {"samples", 2}, "no human in seat 2");
}

TEST_F(ExportTest, AnInterruptionLeavesNothing) {
  const auto interrupted_export = [&] {
    CatchStopSignals();
    std::raise(SIGINT);
    for (const char* format : {"csv", "mat", "bids"}) EXPECT_THROW(Exported({}, {format}), std::runtime_error);
    std::_Exit(0);
  };
  EXPECT_EXIT(interrupted_export(), testing::ExitedWithCode(0), "");
  EXPECT_TRUE(std::filesystem::is_empty(outputs.path()));
}

TEST_F(ExportTest, ScipyReadsOurMatFiles) {
  const std::string dump = test::ScipyPeer("dump", Exported({}, {"mat"}));
  for (const char* line : {"trial1.id=avatar\n", "trial1.t=(26,) 1.0\n", "trial1.seats(1).participant=Zoë 1\n",
                           "trial1.seats(1).samples.raw=(101,)", "trial1.seats(2).parameters.theta_p=0.2\n",
                           "trial2.x=(5, 2) 0.25\n", "trial2.seats(1).samples.x=(3,) nan\n"}) {
    EXPECT_THAT(dump, HasSubstr(line));
  }
  EXPECT_THAT(dump, HasSubstr(fmt::format("trial1.x=(26, 2) {}\n", boundaries.back().seats[1].x)));
}

TEST_F(ExportTest, OurMatFilesReadBack) {
  const formats::Recording recording = ReadRecording(Exported(avatar, {"mat"}));
  EXPECT_EQ(recording.positions.at(1).values.back(), boundaries.back().seats[1].x);
  EXPECT_TRUE(recording.synthetic);
}

// The BIDS validator misses absent sidecars, header rows and wrong column counts, so they are checked here.
TEST_F(ExportTest, BidsHasEachRecordingWithItsSidecars) {
  const std::filesystem::path out = Exported({}, {"bids"});
  int recordings = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(out)) {
    std::string stem = entry.path().string();
    if (!stem.ends_with("motion.tsv")) continue;
    ++recordings;
    EXPECT_THAT(test::ReadFile(stem), testing::MatchesRegex("((n/a|[-0-9.e]+)\t[-0-9.e]+\t[-0-9.e]+\n)+"));
    stem.resize(stem.size() - std::string("motion.tsv").size());
    EXPECT_THAT(test::ReadFile(stem + "channels.tsv"),
                testing::MatchesRegex("name\tcomponent\ttype\ttracked_point\tunits([^\n]*\n){4}"));
    EXPECT_THAT(test::ReadFile(stem + "motion.json"), testing::ContainsRegex("SamplingFrequency.*TaskName"));
  }
  EXPECT_EQ(recordings, 4);
  EXPECT_EQ(test::ReadFile(out / "sub-bc/ses-01/motion/sub-bc_ses-01_task-joint_tracksys-hand_run-01_motion.tsv"),
            "0.25\t0\t0\n0.25\t0.04\t0.04\n");
  EXPECT_THAT(test::ReadFile(out / "participants.tsv"), HasSubstr("sub-bc\t../b c\n"));
}

TEST(BidsLabelsTest, AreValidAndDistinctInAnyLetterCase) {
  const std::set<std::string> names = {"P07", "p-1", "p_1", "p1", "P1", "李", "王", "", std::string(300, 'a')};
  std::set<std::string> distinct;
  for (const auto& [name, label] : BidsLabels(names)) {
    EXPECT_THAT(label, testing::MatchesRegex("[A-Za-z0-9]{1,50}"));
    distinct.insert(formats::Lower(label));
  }
  EXPECT_EQ(distinct.size(), names.size());
  EXPECT_EQ(BidsLabels(names).at("P07"), "P07");
}

}  // namespace
}  // namespace mirrorlab::exchange
