#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace mirrorlab::capture {

/// A reading on the station's monotonic clock.
struct Stamped {
  int64_t station_ns = 0;
  std::optional<double> raw;  ///< Empty for a lost hand.
  std::optional<int64_t> device_ns;
};

/// A source as the capture client needs it: stamped, and never silent.
class Feed {
 public:
  virtual ~Feed() = default;

  /// Appends the next readings, waiting a few tens of milliseconds at most. `zero_ns` is the station's time of the
  /// trial's start, if there is a trial.
  virtual void Next(std::optional<int64_t> zero_ns, std::vector<Stamped>& readings) = 0;

  /// The device is delivering, with or without a hand.
  [[nodiscard]] virtual bool alive() const = 0;
  /// Why it is not, and what to do.
  [[nodiscard]] virtual std::string Trouble() const = 0;
  [[nodiscard]] virtual std::string Describe() const = 0;
  [[nodiscard]] virtual double default_range() const = 0;
  [[nodiscard]] virtual bool synthetic() const { return false; }
};

}  // namespace mirrorlab::capture
