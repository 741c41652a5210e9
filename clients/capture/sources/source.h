#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace mirrorlab::capture {

/// One measurement, as the device gave it.
struct Reading {
  std::optional<double> raw;         ///< In the source's own unit. Empty while the hand is not seen.
  std::optional<int64_t> device_ns;  ///< On the device's clock, if it has one. That clock may drift or reset.
  int64_t arrival_ns = 0;            ///< MonotonicNs() when it reached this process.
  /// The device's clock at arrival_ns, where it can be read, which tells the reading's age exactly.
  std::optional<int64_t> device_now_ns;
};

/// A sensor. It finds, and finds again, its device by itself. One thread at a time.
class Source {
 public:
  virtual ~Source() = default;

  /// Appends what has arrived, waiting at most about timeout_ns for the first.
  virtual void Read(int64_t timeout_ns, std::vector<Reading>& readings) = 0;

  /// What it reads, in a few words that are stored with the trial, such as "Leap through LeapC 5.13".
  [[nodiscard]] virtual std::string Describe() const = 0;

  /// Why nothing arrives: what it looked for and what to do, in one line. Empty while all is well.
  [[nodiscard]] virtual std::string Trouble() const = 0;

  /// The track's length in its unit, unless the user gives another: 600 for a Leap.
  [[nodiscard]] virtual double default_range() const = 0;
};

}  // namespace mirrorlab::capture
