#pragma once

#include <fstream>
#include <string>

namespace mirrorlab::station {

/// Appends a line to a CSV file or a named pipe as each trial starts and stops, for aligning other recordings.
/// The stamps are those of the instant itself, not of the writing.
class Markers {
 public:
  /// An empty name writes nothing. @throws std::runtime_error if the file cannot be opened.
  explicit Markers(const std::string& file);

  /// Call often. `zero_ns` is trial time 0 on the monotonic clock.
  void Update(const std::string& trial_id, int64_t zero_ns, int64_t duration_ns, int64_t now_ns);
  /// The trial has ended, perhaps early.
  void Stop(int64_t now_ns);

 private:
  void Write(const char* event, int64_t monotonic_ns);

  std::ofstream file_;
  std::string trial_id_;  ///< The last that started.
  bool running_ = false;
  int64_t zero_ns_ = 0;
  int64_t duration_ns_ = 0;
};

}  // namespace mirrorlab::station
