#include <csignal>

#include "tests/operations/databases.h"

namespace mirrorlab::test {
namespace {

Outcome RunBackup(const std::string& db, const std::string& out, const Environment& environment = {}) {
  return Mirrorlab({"backup", "--db", db, "--out", out}, environment);
}

TEST(BackupTest, OfALiveServerIsRestoredWithItsTrialsTokensAndCodes) {
  Lab lab;
  const std::string north = lab.AskJson({"lab", "add", "north"}).at("token");
  const std::string done = PlayShort(lab, {"--signature", lab.Movement(1)}, north);
  const auto exported = lab.Export(done, "csv");
  const CreatedSession later = lab.Create({"--solo", "--headless", "--duration", "1"});
  const CreatedSession running = lab.Create({"--signature", lab.Movement(1), "--headless", "--duration", "4"});
  const Arguments replay = {"--source", "replay:" + lab.Movement(2)};
  const auto capture = lab.Capture(running.codes[0], replay);
  lab.AwaitStored(running.trials[0], 0.2);
  const std::string copy = lab.folder / "copy.db";
  ASSERT_EQ(RunBackup(lab.db(), copy).exit_code, 0);
  EXPECT_TRUE(EndsWell(*capture));
  EXPECT_EQ(std::filesystem::status(copy).permissions(), std::filesystem::status(lab.db()).permissions());

  lab.server().Signal(SIGKILL);
  lab.server().Wait();
  std::filesystem::remove(lab.db());
  EXPECT_TRUE(FailsWith(RunBackup(copy, lab.db()), "lab.db-wal exists"));
  std::filesystem::remove_all(lab.folder / "server");
  std::filesystem::create_directory(lab.folder / "server");
  ASSERT_EQ(RunBackup(copy, lab.db()).exit_code, 0);
  lab.StartServer();
  EXPECT_EQ(lab.AskJson({"trials"}, north).at(0).at("id"), done);
  EXPECT_EQ(lab.Export(done, "csv"), exported);
  EXPECT_GT(lab.Export(running.trials[0], "samples").at("x").size(), 20);
  EXPECT_TRUE(EndsWell(*lab.Capture(later.codes[0], replay)));
  EXPECT_TRUE(lab.Verifies());
}

TEST(BackupTest, ThatFailsLeavesNothingAndReplacesNothing) {
  const Lab lab;
  const std::string backups = lab.folder / "backups";
  EXPECT_TRUE(FailsWith(RunBackup(lab.db(), backups + "/copy.db"), "a folder that exists"));
  EXPECT_TRUE(FailsWith(RunBackup(lab.db(), lab.db()), "exists"));
  std::filesystem::create_directory(backups);
  EXPECT_TRUE(FailsWith(RunBackup(lab.Movement(1), backups + "/copy.db"), "not a mirrorlab database"));
  WriteFile(lab.folder / "disk", "full");
  const Environment full =
      WithFaults({{"MIRRORLAB_TEST_DISK_FOLDER", backups}, {"MIRRORLAB_TEST_DISK_FILE", lab.folder / "disk"}});
  EXPECT_TRUE(FailsWith(RunBackup(lab.db(), backups + "/copy.db", full), "no backup was written"));
  EXPECT_TRUE(std::filesystem::is_empty(backups));
}

}  // namespace
}  // namespace mirrorlab::test
