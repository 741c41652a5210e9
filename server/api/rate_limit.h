#pragma once

#include <cstdint>
#include <mutex>
#include <string>
#include <vector>

namespace mirrorlab::server {

/// A token bucket for each key, in fixed memory: keys are hashed into slots, and the few that meet share a bucket.
/// Safe from any thread.
class RateLimit {
 public:
  RateLimit(int burst, double per_s);

  /// Counts one use, or returns false if the key has none left.
  bool Allow(const std::string& key, int64_t now_ns);

  /// "20 at once, then 1 a second".
  [[nodiscard]] std::string InWords() const;

 private:
  int burst_;
  int64_t interval_ns_;
  std::string salt_;  ///< So that nobody can choose a key that shares another's bucket.
  std::mutex mutex_;
  std::vector<int64_t> full_at_ns_;
};

}  // namespace mirrorlab::server
