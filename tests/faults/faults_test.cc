// Seeded faults on real processes. `./run faults` runs a hundred; the usual test run has one of each kind.

#include <gmock/gmock.h>

#include <csignal>
#include <random>
#include <thread>

#include "clients/station/framing.h"
#include "mirrorlab/v1/station_files.pb.h"
#include "tests/support/lab/lab.h"
#include "tests/support/proxy/proxy.h"

namespace mirrorlab::test {
namespace {

constexpr std::array kFaults = {"CutLink",       "BlackHole", "KilledServer", "KilledCapture",
                                "KilledDisplay", "FullDisk",  "FailingDisk"};

int SeedCount() {
  const char* count = std::getenv("MIRRORLAB_FAULT_SEEDS");
  return count != nullptr ? std::stoi(count) : static_cast<int>(kFaults.size());
}

class FaultsTest : public testing::TestWithParam<int> {
 protected:
  void Pause(double lowest_s, double highest_s) {
    std::this_thread::sleep_for(
        std::chrono::duration<double>(std::uniform_real_distribution(lowest_s, highest_s)(random)));
  }

  /// Notes the trial times that the spools hold now, acknowledged or not.
  void NoteSpools() {
    for (const auto& file : std::filesystem::directory_iterator(lab.folder / "state/mirrorlab/spool")) {
      const std::string content = ReadFile(file);
      v1::SpoolEntry entry;
      for (std::string_view rest = content; station::ReadFrame(rest, entry) == station::FrameResult::kRead;) {
        if (entry.record().has_sample()) spooled_samples.insert(entry.record().sample().t_ns());
        if (entry.record().has_frame()) spooled_frames.insert(entry.record().frame().t_ns());
      }
    }
  }

  /// Half of the time the link is down too, so that the spool has a backlog.
  void KillAndRestart(std::unique_ptr<Process>& client, const std::function<std::unique_ptr<Process>()>& start) {
    if (random() % 2 == 0) {
      proxy.Cut();
      Pause(0.1, 0.6);
    }
    client.reset();
    NoteSpools();
    Pause(0, 1.5);
    proxy.Mend();
    client = start();
  }

  void BreakDisk(const std::string& how) {
    WriteFile(lab.folder / "disk", how);
    EXPECT_TRUE(Eventually([&] { return lab.server().err().find("cannot write to the disk") != std::string::npos; }));
    Pause(0.2, 3);
    NoteSpools();
    const bool crash = random() % 2 == 0;
    if (crash) lab.server().Signal(SIGKILL);
    std::filesystem::remove(lab.folder / "disk");
    if (crash) lab.StartServer();
  }

  std::mt19937 random{static_cast<unsigned>(GetParam())};
  Lab lab{{}, WithFaults({})};
  Proxy proxy{lab.port()};
  std::set<int64_t> spooled_samples;
  std::set<int64_t> spooled_frames;
};

TEST_P(FaultsTest, NothingIsLostOrDoubled) {
  const std::string fault = kFaults[GetParam() % kFaults.size()];
  proxy.SetDelay(static_cast<int64_t>(random() % 50) * 1'000'000, 0);
  const CreatedSession session = lab.Create({"--signature", lab.Movement(1), "--duration", "4"});
  const std::string& id = session.trials[0];
  const Arguments replay = {"--source", "replay:" + lab.Movement(2)};
  const auto start_capture = [&] { return lab.Capture(session.codes[0], replay, proxy.port()); };
  const auto start_display = [&] { return lab.Display(session.codes[0], {}, proxy.port()); };
  auto capture = start_capture();
  auto display = start_display();
  lab.AwaitStored(id, 0);
  Pause(0, 3);

  if (fault == "KilledCapture") {
    KillAndRestart(capture, start_capture);
  } else if (fault == "KilledDisplay") {
    KillAndRestart(display, start_display);
  } else if (fault.ends_with("Disk")) {
    BreakDisk(fault == "FullDisk" ? "full" : "failing");
  } else {
    fault == "CutLink" ? proxy.Cut() : fault == "BlackHole" ? proxy.BlackHole() : lab.server().Signal(SIGKILL);
    Pause(0.1, 3);
    NoteSpools();
    fault == "KilledServer" ? lab.StartServer() : proxy.Mend();
  }
  ASSERT_TRUE(EndsWell(*capture)) << lab.server().err();
  ASSERT_TRUE(EndsWell(*display)) << lab.server().err();

  EXPECT_EQ(lab.Trial(id).status, store::TrialStatus::kComplete);
  store::Reader reader(lab.db());
  std::set<int64_t> samples;
  reader.ForEachSample(
      id, 1, [&](const store::RawSample& row) { EXPECT_TRUE(samples.insert(row.sample.t_ns).second && !row.late); });
  std::set<int64_t> frames;
  reader.ForEachFrame(id, 1, [&](const store::Frame& frame) { frames.insert(frame.t_ns); });
  EXPECT_FALSE(spooled_samples.empty());
  EXPECT_TRUE(std::ranges::includes(samples, spooled_samples));
  EXPECT_TRUE(std::ranges::includes(frames, spooled_frames));
  EXPECT_TRUE(fault == "KilledCapture" || samples.size() == 401) << samples.size();
  EXPECT_EQ(Execute({"sqlite3", lab.db(), "PRAGMA integrity_check; PRAGMA foreign_key_check"}).out, "ok\n");
  EXPECT_TRUE(lab.Verifies());
  EXPECT_TRUE(std::filesystem::is_empty(lab.folder / "state/mirrorlab/spool"));
}

INSTANTIATE_TEST_SUITE_P(Seeds, FaultsTest, testing::Range(0, SeedCount()), [](const auto& seed) {
  return kFaults[seed.param % kFaults.size()] + std::to_string(seed.param);
});

}  // namespace
}  // namespace mirrorlab::test
