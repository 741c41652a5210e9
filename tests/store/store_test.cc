#include <gmock/gmock.h>

#include "common/store/schema.h"
#include "common/store/writer.h"
#include "tests/support/files.h"

namespace mirrorlab::store {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

Trial TrialNamed(const std::string& id, const std::string& participant) {
  const auto signature =
      std::make_shared<model::Signature>(std::vector{0.0, 0.1, 0.3}, std::vector{0.1, -1.0 / 3, 2.0});
  return {.id = id,
          .game = {.period_ns = 40'000'000,
                   .duration_ns = 1'000'000'000,
                   .seats = {{.sees = {1}}, {model::Player{.parameters = {{"eta", 1e-4}}}, signature, {0}}}},
          .seats = {{.participant = participant, .role = Role::kLeader}, {.signature_name = "s"}}};
}

class StoreTest : public testing::Test {
 protected:
  test::TempFolder folder;
  std::string file = folder / "lab.db";
};

TEST_F(StoreTest, ATrialComesBackExactly) {
  const Trial stored = TrialNamed("a", "'; DROP TABLE trials; --");
  const std::vector<model::Boundary> boundaries = {{0, {{0.1, 0.2, true}, {1.0 / 3, -1e-300}}}, {1, {{}, {}}}};
  Writer writer(file);
  writer.Transact([&] {
    writer.AddTrial(stored);
    writer.AddBoundaries("a", boundaries);
  });
  Reader reader(file);
  const Trial loaded = reader.LoadTrial("a");
  EXPECT_EQ(loaded.seats[0].participant, stored.seats[0].participant);
  EXPECT_EQ(loaded.seats[0].role, Role::kLeader);
  EXPECT_FALSE(loaded.game.seats[0].player);
  EXPECT_EQ(loaded.game.seats[1].player, stored.game.seats[1].player);
  EXPECT_THAT(loaded.game.seats[1].sees, ElementsAre(0));
  EXPECT_EQ(loaded.game.seats[1].signature->v_per_s(), stored.game.seats[1].signature->v_per_s());
  std::vector<model::Boundary> read;
  reader.ForEachBoundary("a", [&](const model::Boundary& boundary) { read.push_back(boundary); });
  EXPECT_EQ(read, boundaries);
}

TEST_F(StoreTest, LateSamplesAreKeptButNotGivenToSteps) {
  Writer writer(file);
  writer.Transact([&] {
    writer.AddTrial(TrialNamed("a", "p"));
    writer.AddSamples("a", 1,
                      std::vector<RawSample>{{.sample = {0, 0.1}},
                                             {.sample = {20, 0, true}},
                                             {.sample = {10, 0.2}, .late = true},
                                             {.sample = {20, 0.3}, .late = true}});
  });
  using model::Sample;
  EXPECT_THAT(writer.reader().Samples("a", 1), ElementsAre(Sample{0, 0.1}, Sample{10, 0.2}, Sample{20, 0, true}));
  EXPECT_THAT(writer.reader().Samples("a", 1, Reader::Which::kUsedBySteps),
              ElementsAre(Sample{0, 0.1}, Sample{20, 0, true}));
  EXPECT_EQ(writer.connection().Integer("SELECT count(*) FROM samples WHERE trial_id = 'a'"), 4);
}

TEST_F(StoreTest, FiltersCombineAndTheLimitKeepsTheNewest) {
  Writer writer(file);
  writer.Transact([&] {
    for (const char* id : {"a", "b", "c"}) writer.AddTrial(TrialNamed(id, id[0] == 'b' ? "q" : "p"));
    writer.SetStatus("c", TrialStatus::kAborted, "why");
  });
  const auto ids = [&](const TrialFilter& filter) {
    std::string text;
    for (const Trial& trial : writer.reader().ListTrials(filter)) text += trial.id;
    return text;
  };
  EXPECT_EQ(ids({}), "abc");
  EXPECT_EQ(ids({.limit = 2}), "bc");
  EXPECT_EQ(ids({.ids = {"c", "a", "c"}}), "ac");
  EXPECT_EQ(ids({.participant = "p", .status = TrialStatus::kWaiting}), "a");
  EXPECT_THAT([&] { ids({.ids = {"z"}}); }, ThrowsMessage<std::invalid_argument>(HasSubstr("no trial \"z\"")));
  EXPECT_EQ(writer.connection().Integer("SELECT count(*) FROM signature_traces"), 1);
}

TEST_F(StoreTest, AFailedTransactionLeavesNothing) {
  Writer writer(file);
  const auto twice = [&] {
    writer.AddTrial(TrialNamed("a", "p"));
    writer.AddTrial(TrialNamed("a", "p"));
  };
  EXPECT_THROW(writer.Transact(twice), std::runtime_error);
  EXPECT_FALSE(writer.reader().HasTrial("a"));
}

TEST_F(StoreTest, ASignaturesNameIsNeverGivenToAnother) {
  Writer writer(file);
  const auto add = [&](double v) {
    writer.Transact([&] { writer.AddSignature({.name = "n"}, model::Signature({0, 1}, {0, v})); });
  };
  add(1);
  add(1);
  EXPECT_THAT([&] { add(2); }, ThrowsMessage<std::invalid_argument>(HasSubstr("another signature named")));
  EXPECT_EQ(writer.reader().ListSignatures().size(), 1);
}

TEST_F(StoreTest, OnlyOneWriterHasAFileUnderAnyName) {
  const Writer writer(file);
  std::filesystem::create_symlink(file, folder / "alias.db");
  EXPECT_THAT([&] { Writer second(folder / "alias.db"); }, ThrowsMessage<std::runtime_error>(HasSubstr("in use")));
}

TEST_F(StoreTest, ForeignAndNewerFilesAreRefusedUntouched) {
  test::WriteFile(folder / "text", std::string(500, 't'));
  Connection(folder / "foreign", Connection::Mode::kWrite).Execute("CREATE TABLE t (a)");
  Writer(folder / "newer").connection().Execute("PRAGMA user_version = 1000");
  for (const auto& [name, cause] : std::map<std::string, std::string>{
           {"text", "not an SQLite file"}, {"foreign", "another program"}, {"newer", "newer mirrorlab"}}) {
    const std::string path = folder / name;
    const std::string before = test::ReadFile(path);
    EXPECT_THAT([&] { Writer writer(path); }, ThrowsMessage<std::runtime_error>(HasSubstr(cause)));
    EXPECT_THAT([&] { Reader reader(path); }, ThrowsMessage<std::runtime_error>(HasSubstr(cause)));
    EXPECT_EQ(test::ReadFile(path), before);
  }
}

}  // namespace
}  // namespace mirrorlab::store
