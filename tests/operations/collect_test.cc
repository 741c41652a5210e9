#include "common/collect/collect.h"

#include <csignal>

#include "tests/operations/databases.h"

namespace mirrorlab::test {
namespace {

class CollectTest : public testing::Test {
 protected:
  std::string AddLab(const std::string& name) { return lab.AskJson({"lab", "add", name}).at("token"); }
  std::string Copy(const std::string& name) {
    EXPECT_EQ(Mirrorlab({"backup", "--db", lab.db(), "--out", lab.folder / name}).exit_code, 0);
    return lab.folder / name;
  }
  bool CentralMentions(const std::string& text) { return ReadFile(central).find(text) != std::string::npos; }

  Lab lab;
  std::string central = lab.folder / "central.db";
};

TEST(CollectSchemaTest, EveryTableIsCollectedOrKnownToBeLeftOut) {
  const TempFolder folder;
  EXPECT_THAT(collect::Unaccounted(store::Writer(folder / "new.db").connection()), testing::IsEmpty());
}

TEST_F(CollectTest, TakesEachEndedTrialOnceFromServerOrFileAndNoSecret) {
  PlayShort(lab, {"--signature", lab.Movement(1), "--participant", "P01"});
  EXPECT_EQ(Collected(central, {lab.address()}), "added 1");
  PlayShort(lab, {"--humans", "2"});
  EXPECT_EQ(Collected(central, {lab.address(), lab.db()}), "added 1, unchanged 3");
  EXPECT_TRUE(HoldsJust(central, {lab.db()}));
  EXPECT_GT(Count(central, "frames"), 0);

  (void)lab.Create({"--solo"});
  EXPECT_EQ(Collected(central, {lab.address()}), "unchanged 2");
  store::Reader source(lab.db());
  for (auto secret = source.connection().Select("SELECT hash FROM tokens UNION SELECT hash FROM join_codes "
                                                "UNION SELECT credential_hash FROM clients");
       secret.Next();) {
    EXPECT_FALSE(CentralMentions(secret.Text(0)));
  }
  EXPECT_EQ(Collected(lab.folder / "higher.db", {central}), "added 2");
  EXPECT_TRUE(HoldsJust(lab.folder / "higher.db", {central}));
}

TEST_F(CollectTest, ALabGetsOnlyItsOwnAndEachServerItsToken) {
  const std::string north = AddLab("north");
  const std::string south = AddLab("south");
  const std::string own = PlayShort(lab, {"--solo", "--participant", "Wren77"}, north, "5");
  PlayShort(lab, {"--signature", lab.Movement(1), "--participant", "Fern88"}, south);
  EXPECT_EQ(Collected(central, {lab.address()}, north), "added 1");
  EXPECT_TRUE(store::Reader(central).HasTrial(own));
  EXPECT_EQ(Count(central, "signatures WHERE name = 'Wren77-solo-1'"), 1);
  EXPECT_FALSE(CentralMentions("Fern88") || CentralMentions("south"));
  EXPECT_EQ(lab.AskJson({"audit"}, north).back().at("action"), "collect trials");

  WriteFile(lab.folder / "north", north);
  WriteFile(lab.folder / "south", south);
  EXPECT_EQ(
      Collected(central, {lab.address(), lab.address(), "--token-file", lab.folder / "north", lab.folder / "south"}),
      "added 1, unchanged 1");
  EXPECT_TRUE(HoldsJust(central, {lab.db()}));
  EXPECT_TRUE(FailsWith(RunCollect(central, {lab.address()}, "wrong"), "the token is wrong"));
}

TEST_F(CollectTest, AnErasureFollowsAndAnOldCopyCannotUndoIt) {
  PlayShort(lab, {"--solo", "--participant", "Quill42"}, Lab::kToken, "5");
  PlayShort(lab, {"--signature", "Quill42-solo-1", "--participant", "Fern"});
  PlayShort(lab, {"--humans", "2", "--participant", "Quill42", "--participant", "Moss", "--dyad", "Quill42-Moss"});
  const std::string old = Copy("old.db");
  ASSERT_EQ(Collected(central, {lab.address()}), "added 3");
  ASSERT_TRUE(CentralMentions("Quill42"));

  ASSERT_EQ(lab.Ask({"participant", "erase", "Quill42"}).exit_code, 0);
  EXPECT_EQ(Collected(central, {lab.address()}), "unchanged 2");
  EXPECT_EQ(Collected(central, {old}), "withheld 3");
  EXPECT_TRUE(HoldsJust(central, {lab.db()}));
  EXPECT_EQ(Count(central, "signature_samples"), 0);
  EXPECT_FALSE(CentralMentions("Quill42"));

  // The order of the sources does not matter, and a restored backup can be given the erasures since.
  EXPECT_EQ(Collected(lab.folder / "second.db", {old, lab.address()}), "added 2, withheld 3");
  EXPECT_TRUE(HoldsJust(lab.folder / "second.db", {lab.db()}));
  EXPECT_EQ(Collected(old, {central}), "unchanged 2");
  EXPECT_TRUE(HoldsJust(old, {lab.db()}));
}

TEST_F(CollectTest, WhatWasErasedOnlyAtTheCentreStaysErased) {
  PlayShort(lab, {"--humans", "2", "--participant", "Quill42", "--participant", "Moss"});
  ASSERT_EQ(Collected(central, {lab.address()}), "added 1");
  ASSERT_EQ(Mirrorlab({"participant", "erase", "Quill42", "--db", central}).exit_code, 0);
  EXPECT_EQ(Mirrorlab({"verify", "--db", central}).exit_code, 0);
  EXPECT_EQ(Collected(central, {lab.address()}), "withheld 1");
  EXPECT_FALSE(CentralMentions("Quill42"));
}

TEST_F(CollectTest, ALateSpoolUpdatesTheTrialAndAnOlderCopyDoesNot) {
  const CreatedSession session = lab.Create({"--signature", lab.Movement(1), "--headless", "--duration", "600"});
  const Arguments replay = {"--source", "replay:" + lab.Movement(2)};
  auto capture = lab.Capture(session.codes[0], replay);
  lab.AwaitStored(session.trials[0], 0.2);
  lab.server().Signal(SIGKILL);
  lab.server().Wait();
  const auto spool = std::filesystem::directory_iterator(lab.folder / "state/mirrorlab/spool")->path();
  const auto bytes = std::filesystem::file_size(spool);
  ASSERT_TRUE(Eventually([&] { return std::filesystem::file_size(spool) > bytes + 2000; }));
  capture.reset();
  lab.StartServer();
  ASSERT_EQ(lab.Ask({"session", "abort", session.id}).exit_code, 0);
  ASSERT_TRUE(Eventually([&] { return Collected(central, {lab.address()}) == "added 1"; }));
  const std::string old = Copy("old.db");

  lab.Capture(session.codes[0], replay)->Wait();
  ASSERT_GT(Count(lab.db(), "samples"), Count(central, "samples"));
  EXPECT_EQ(Collected(central, {lab.address()}), "updated 1");
  EXPECT_EQ(Collected(central, {old}), "kept 1");
  EXPECT_TRUE(HoldsJust(central, {lab.db()}));
}

TEST_F(CollectTest, AChangedValueFailsVerifyAndIsNotPassedOn) {
  PlayShort(lab, {"--humans", "2"});
  ASSERT_EQ(Collected(central, {lab.db()}), "added 1");
  store::Writer(central).connection().Run("UPDATE sample_rows SET raw = raw + 1e-12 WHERE t_ns = 500000000");
  const Outcome verified = Mirrorlab({"verify", "--db", central});
  EXPECT_TRUE(FailsWith(verified, "1 of 1"));
  EXPECT_THAT(verified.out, testing::HasSubstr("changed since it was collected"));
  EXPECT_TRUE(FailsWith(RunCollect(lab.folder / "higher.db", {central}), "does not have the hash"));
  EXPECT_EQ(Count(lab.folder / "higher.db", "trials"), 0);
}

TEST_F(CollectTest, ABadSourceIsNamedAndDoesNotHoldUpTheRest) {
  ASSERT_EQ(lab.Ask({"load", "--sessions", "2", "--duration", "0.2", "--countdown", "0.2"}).exit_code, 0);
  EXPECT_TRUE(FailsWith(RunCollect(central, {lab.folder / "absent.db"}), "neither a file nor a server"));
  EXPECT_FALSE(std::filesystem::exists(central));
  EXPECT_TRUE(FailsWith(RunCollect(central, {lab.Movement(1), lab.db()}), "not an SQLite file"));
  EXPECT_EQ(Count(central, "trials"), 2);
  EXPECT_TRUE(FailsWith(RunCollect(central, {central}), "both --from and --into"));
  EXPECT_TRUE(FailsWith(RunCollect(lab.db(), {central}), "is in use"));
}

TEST_F(CollectTest, StoppedAtAnyPointItLeavesWholeTrialsAndGoesOn) {
  ASSERT_EQ(lab.Ask({"load", "--sessions", "4", "--duration", "0.2", "--countdown", "0.2"}).exit_code, 0);
  std::vector<std::unique_ptr<collect::Source>> sources;
  sources.push_back(collect::FileSource(lab.db()));
  for (int asked = 0; asked < 6; ++asked) {
    for (const bool crash : {false, true}) {
      const std::string file = lab.folder / fmt::format("stopped{}{}.db", asked, crash);
      {
        store::Writer writer(file);
        int left = asked;
        const auto stop = [&] { return left-- <= 0 && (crash ? throw store::DiskError("the disk failed") : true); };
        EXPECT_NE(collect::Collect(writer, sources, stop).sources[0].error, "");
      }
      EXPECT_EQ(Count(file, "samples"), 21 * Count(file, "trials"));
      EXPECT_EQ(RunCollect(file, {lab.db()}).exit_code, 0);
      EXPECT_EQ(Contents({file}), Contents({lab.db()}));
    }
  }
}

}  // namespace
}  // namespace mirrorlab::test
