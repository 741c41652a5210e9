#include "server/runtime/recorder.h"

#include <spdlog/spdlog.h>

#include <future>

#include "common/base/clock.h"
#include "common/base/units.h"
#include "server/runtime/metrics.h"

namespace mirrorlab::server {
namespace {

constexpr int64_t kRetryNs = 250 * kMillisecondNs;
/// A commit rewrites a few pages for each session however little it adds, so the recorder rests between commits for
/// a multiple of what the last one took. Unless a call is waiting, it also rests for each session in that commit:
/// one session is stored within milliseconds, and a hundred twice a second.
constexpr int64_t kRestPerWork = 4;
constexpr int64_t kRestPerJobNs = 5 * kMillisecondNs;
constexpr int64_t kLongestRestNs = 500 * kMillisecondNs;

/// Changes nothing. The jobs may all have been withdrawn, and an empty commit would succeed on a full disk.
void WriteAPage(store::Connection& db) {
  db.Execute(fmt::format("PRAGMA user_version = {}", db.Integer("PRAGMA user_version").value()).c_str());
}

}  // namespace

Recorder::Recorder(store::Writer& writer, std::function<void(bool)> on_health)
    : writer_(writer), on_health_(std::move(on_health)) {
  // Each session appends to pages of its own. They should stay in memory from one commit to the next, and be copied
  // from the log to the database once for many commits.
  writer_.connection().Execute("PRAGMA cache_size = -24000; PRAGMA wal_autocheckpoint = 8000");
  thread_ = std::thread([this] { Run(); });
}

void Recorder::Submit(Write write, Done done) {
  const std::lock_guard lock(mutex_);
  if (stopping_) return;
  queue_.push_back({std::move(write), std::move(done)});
  metrics::Add(metrics::Level::kWaitingWrites, 1);
  if (queue_.size() == 1) wake_.notify_one();
}

void Recorder::Commit(Write write) {
  const auto wanted = std::make_shared<std::atomic<bool>>(true);
  const auto outcome = std::make_shared<std::promise<void>>();
  std::future<void> done = outcome->get_future();
  if (healthy_) {
    Submit(
        [wanted, write = std::move(write)](store::Writer& writer) { *wanted ? write(writer) : void(); },
        [outcome](const std::exception_ptr& error) { error ? outcome->set_exception(error) : outcome->set_value(); });
    const std::lock_guard lock(mutex_);
    hurried_ = true;
    wake_.notify_one();
  }
  while (healthy_) {
    if (done.wait_for(std::chrono::nanoseconds(kRetryNs)) == std::future_status::ready) return done.get();
  }
  *wanted = false;
  throw StatusError(grpc::UNAVAILABLE, "the server cannot write to its disk; its log says why");
}

void Recorder::Stop() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  wake_.notify_one();
  if (thread_.joinable()) thread_.join();
}

void Recorder::Run() {
  std::vector<Job> jobs;
  std::unique_lock lock(mutex_);
  for (bool last = false; !last;) {
    wake_.wait(lock, [&] { return stopping_ || !queue_.empty() || !jobs.empty(); });
    last = stopping_;
    for (Job& job : std::exchange(queue_, {})) jobs.push_back(std::move(job));
    hurried_ = false;
    lock.unlock();
    const int64_t count = std::ssize(jobs);
    const int64_t start_ns = MonotonicNs();
    Attempt(jobs);
    const int64_t end_ns = MonotonicNs();
    metrics::CountCommit(end_ns - start_ns);
    metrics::Add(metrics::Level::kWaitingWrites, std::ssize(jobs) - count);
    const auto after = [&](int64_t rest_ns) { return MonotonicTimePoint(end_ns + std::min(rest_ns, kLongestRestNs)); };
    lock.lock();
    wake_.wait_until(lock, after(healthy_ ? kRestPerWork * (end_ns - start_ns) : kRetryNs), [&] { return stopping_; });
    wake_.wait_until(lock, after(kRestPerJobNs * count), [&] { return stopping_ || hurried_; });
  }
  if (!jobs.empty()) spdlog::error("stopping with data that the disk did not take; the stations' spools still have it");
}

void Recorder::Attempt(std::vector<Job>& jobs) {
  while (!jobs.empty()) {
    auto job = jobs.begin();
    try {
      writer_.Transact([&] {
        if (!healthy_) WriteAPage(writer_.connection());
        for (; job != jobs.end(); ++job) job->write(writer_);
      });
      SetHealth(nullptr);
      for (const Job& committed : std::exchange(jobs, {})) committed.done(nullptr);
    } catch (const store::DiskError& error) {
      return SetHealth(error.what());
    } catch (const std::exception& error) {
      if (job == jobs.end()) return SetHealth(error.what());
      job->done(std::current_exception());  // Its own fault: the others go ahead without it.
      jobs.erase(job);
    }
  }
}

void Recorder::SetHealth(const char* failure) {
  const bool healthy = failure == nullptr;
  if (healthy_.exchange(healthy) == healthy) return;
  if (healthy) {
    spdlog::info("the disk works again, and everything held back is stored");
  } else {
    spdlog::error("cannot write to the disk ({}). Nothing is acknowledged until it works again.", failure);
  }
  metrics::Add(metrics::Level::kDiskFailing, healthy ? -1 : 1);
  on_health_(healthy);
}

}  // namespace mirrorlab::server
