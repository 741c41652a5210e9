#include <fcntl.h>
#include <gtest/gtest.h>
#include <semaphore.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include <condition_variable>
#include <fstream>
#include <future>
#include <iostream>
#include <sstream>

#include "common/base/clock.h"
#include "common/base/units.h"
#include "tests/support/process.h"

namespace mirrorlab::test {
namespace {

/// Runs one of the disabled tests below in a process of its own, with the library loaded.
Outcome RunWithFaults(const std::string& name, Environment environment) {
  environment["LD_PRELOAD"] = BuildPath("tests/lib/libfaults.so");
  environment["ASAN_OPTIONS"] = "verify_asan_link_order=0";
  Outcome outcome =
      Execute({"/proc/self/exe", "--gtest_also_run_disabled_tests", "--gtest_filter=WithFaults.DISABLED_" + name},
              environment, 60);
  EXPECT_EQ(outcome.exit_code, 0) << outcome.out;
  EXPECT_NE(outcome.out.find("1 test."), std::string::npos) << outcome.out;
  return outcome;
}

timespec Soon(clockid_t clock) {
  timespec now{};
  clock_gettime(clock, &now);
  const int64_t soon_ns = now.tv_nsec + 20 * kMillisecondNs;
  return {now.tv_sec + soon_ns / kSecondNs, soon_ns % kSecondNs};
}

TEST(WithFaults, DISABLED_Clocks) {
  std::cerr << MonotonicNs() << ' ' << UnixNs();
  const int64_t before_ns = UnixNs();
  WriteFile(std::getenv("MIRRORLAB_TEST_WALL_FILE"), "-86400");
  EXPECT_TRUE(Eventually([&] { return UnixNs() < before_ns - 80'000 * kSecondNs; }, 20));
}

// Untranslated, a wait would last for hours or end at once.
TEST(WithFaults, DISABLED_Waits) {
  constexpr std::chrono::milliseconds kWait(20);
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable condition;
  std::promise<void> promise;
  const std::future<void> future = promise.get_future();
  sem_t semaphore;
  sem_init(&semaphore, 0, 0);
  int64_t last_ns = MonotonicNs();
  const auto expect_waited = [&](const char* how) {
    EXPECT_GE(MonotonicNs() - last_ns, 19 * kMillisecondNs) << how;
    last_ns = MonotonicNs();
  };
  condition.wait_for(lock, kWait);
  expect_waited("pthread_cond_clockwait");
  condition.wait_until(lock, std::chrono::system_clock::now() + kWait);
  expect_waited("pthread_cond_timedwait");
  future.wait_for(kWait);
  expect_waited("a monotonic futex");
  future.wait_until(std::chrono::system_clock::now() + kWait);
  expect_waited("a futex on the wall clock");
  for (const clockid_t clock : {CLOCK_MONOTONIC, CLOCK_REALTIME}) {
    timespec deadline = Soon(clock);
    clock_nanosleep(clock, TIMER_ABSTIME, &deadline, nullptr);
    expect_waited("clock_nanosleep");
    deadline = Soon(clock);
    sem_clockwait(&semaphore, clock, &deadline);
    expect_waited("sem_clockwait");

    pthread_condattr_t attributes;
    pthread_cond_t plain;
    pthread_condattr_init(&attributes);
    pthread_condattr_setclock(&attributes, clock);
    pthread_cond_init(&plain, &attributes);
    deadline = Soon(clock);
    pthread_cond_timedwait(&plain, mutex.native_handle(), &deadline);
    expect_waited("a condition with its own clock");

    const int timer = timerfd_create(clock, 0);
    const itimerspec setting{.it_value = Soon(clock)};
    timerfd_settime(timer, TFD_TIMER_ABSTIME, &setting, nullptr);
    uint64_t expiries = 0;
    EXPECT_EQ(read(timer, &expiries, sizeof(expiries)), 8);
    expect_waited("timerfd");
  }
}

TEST(WithFaults, DISABLED_Disk) {
  const std::string folder = std::getenv("MIRRORLAB_TEST_DISK_FOLDER");
  const std::string control = std::getenv("MIRRORLAB_TEST_DISK_FILE");
  const int inside = open((folder + "/file").c_str(), O_WRONLY | O_CREAT, 0600);
  const int beside = open((folder + "-other").c_str(), O_WRONLY | O_CREAT, 0600);
  const auto cause = [](ssize_t result) { return result < 0 ? errno : 0; };
  EXPECT_EQ(write(inside, "abcd", 4), 4);
  for (const auto& [state, fault] : {std::pair{"full", ENOSPC}, {"failing", EIO}}) {
    WriteFile(control, state);
    if (fault == ENOSPC) {
      EXPECT_EQ(write(inside, "efgh", 4), 2);
    }
    EXPECT_EQ(cause(write(inside, "gh", 2)), fault);
    EXPECT_EQ(cause(pwrite(inside, "gh", 2, 0)), fault);
    EXPECT_EQ(cause(pwrite64(inside, "gh", 2, 0)), fault);
    EXPECT_EQ(cause(fsync(inside)), fault);
    EXPECT_EQ(cause(fdatasync(inside)), fault);
    EXPECT_EQ(cause(ftruncate(inside, 0)), fault);
    EXPECT_FALSE(std::ofstream(folder + "/stream") << std::string(5000, 'x') << std::flush);
    EXPECT_EQ(write(beside, "abcd", 4), 4);
  }
  std::filesystem::remove(control);
  EXPECT_EQ(write(inside, "!", 1), 1);
  EXPECT_EQ(ReadFile(folder + "/file"), "abcdef!");
}

TEST(FaultsTest, ClocksAreShiftedAndScaledAndWaitsStillWork) {
  const TempFolder folder;
  const Environment clocks{{"MIRRORLAB_TEST_CLOCK_OFFSET_S", "7200"},
                           {"MIRRORLAB_TEST_CLOCK_PPM", "10000"},
                           {"MIRRORLAB_TEST_WALL_FILE", folder / "wall"}};
  WriteFile(folder / "wall", "3600");
  RunWithFaults("Waits", clocks);
  const int64_t start_ns = MonotonicNs(), wall_start_ns = UnixNs();
  int64_t monotonic_ns = 0, wall_ns = 0;
  std::istringstream(RunWithFaults("Clocks", clocks).err) >> monotonic_ns >> wall_ns;
  EXPECT_GT(monotonic_ns - 7200 * kSecondNs, start_ns * 1.01);
  EXPECT_LT(monotonic_ns - 7200 * kSecondNs, MonotonicNs() * 1.01);
  EXPECT_GT(wall_ns - 3600 * kSecondNs, wall_start_ns);
  EXPECT_LT(wall_ns - 3600 * kSecondNs, UnixNs());
  RunWithFaults("Waits", clocks);  // Now with the wall clock behind.
}

TEST(FaultsTest, TheDiskFillsFailsAndRecovers) {
  const TempFolder folder;
  std::filesystem::create_directory(folder / "disk");
  RunWithFaults("Disk",
                {{"MIRRORLAB_TEST_DISK_FOLDER", folder / "disk"}, {"MIRRORLAB_TEST_DISK_FILE", folder / "control"}});
}

}  // namespace
}  // namespace mirrorlab::test
