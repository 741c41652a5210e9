#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "server/session/effects.h"

namespace mirrorlab::server {

/// The one thread that writes to the database. It commits whatever has gathered as one transaction, and while the
/// disk fails it keeps all of it and tries again. Its queue is bounded by its callers: each has one job out at a time.
class Recorder {
 public:
  /// Called on the recorder's thread: with null once the write is on disk, or with what the write itself threw.
  using Done = std::function<void(std::exception_ptr)>;

  /// `writer` must outlive the recorder. `on_health` is told when the disk starts and stops failing.
  Recorder(store::Writer& writer, std::function<void(bool healthy)> on_health);
  ~Recorder() { Stop(); }

  void Submit(Write write, Done done);
  /// Submits and waits. Rethrows what the write threw. @throws StatusError if the disk fails.
  void Commit(Write write);

  /// Commits what is queued, if the disk allows. Later jobs are dropped.
  void Stop();

  [[nodiscard]] bool healthy() const { return healthy_; }

 private:
  struct Job {
    Write write;
    Done done;
  };

  void Run();
  /// Leaves in `jobs` those that should be tried again.
  void Attempt(std::vector<Job>& jobs);
  void SetHealth(const char* failure);

  store::Writer& writer_;
  std::function<void(bool)> on_health_;
  std::atomic<bool> healthy_ = true;
  std::mutex mutex_;
  std::condition_variable wake_;
  std::vector<Job> queue_;
  bool stopping_ = false;
  bool hurried_ = false;  ///< Commit is waiting for a job in the queue.
  std::thread thread_;
};

}  // namespace mirrorlab::server
