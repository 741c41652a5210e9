#pragma once

#include <cstdint>
#include <functional>
#include <memory>

namespace mirrorlab::server {

/// A pool of threads.
class Workers {
 public:
  explicit Workers(int threads);
  ~Workers();

  void Post(std::function<void()> task);
  /// Waits for the running tasks. The others never run.
  void Stop();

 private:
  friend class Strand;
  struct Pool;
  std::unique_ptr<Pool> pool_;
};

/// Tasks that run one at a time and in order, on a pool that must outlive this.
class Strand {
 public:
  explicit Strand(Workers& workers);
  ~Strand();

  void Post(std::function<void()> task);
  /// Replaces the one task that waits for a time. One caller at a time.
  void PostAt(int64_t monotonic_ns, std::function<void()> task);

 private:
  struct Lane;
  std::unique_ptr<Lane> lane_;
};

}  // namespace mirrorlab::server
