#include "clients/capture/feeds/calibration.h"

#include <cmath>

#include "common/base/clock.h"
#include "common/base/errors.h"
#include "common/base/platform.h"
#include "common/base/units.h"
#include "common/formats/atomic_file.h"
#include "common/formats/text.h"
#include "common/formats/toml/values.h"

namespace mirrorlab::capture {
namespace {

/// The mean place of a hand that stays within 2% of the usual track for a second, at least 10% from `away_from`.
double WaitForStillHand(Feed& feed, std::optional<double> away_from) {
  const double scale = feed.default_range();
  const int64_t deadline_ns = MonotonicNs() + 60 * kSecondNs;
  double first = 0.0;
  int64_t since_ns = 0;
  double sum = 0.0;
  int count = 0;
  std::vector<Stamped> readings;
  while (!StopRequested() && MonotonicNs() < deadline_ns) {
    readings.clear();
    feed.Next(std::nullopt, readings);
    for (const Stamped& reading : readings) {
      if (!reading.raw || (away_from && std::abs(*reading.raw - *away_from) < 0.1 * scale)) {
        count = 0;
        continue;
      }
      if (count == 0 || std::abs(*reading.raw - first) > 0.02 * scale) {
        first = *reading.raw;
        since_ns = reading.station_ns;
        sum = count = 0;
      }
      sum += *reading.raw;
      ++count;
      if (reading.station_ns - since_ns >= kSecondNs) return sum / count;
    }
  }
  Fail("no calibration was made: {}", feed.alive() ? "the hand was not held still" : feed.Trouble());
}

}  // namespace

Calibration MeasureCalibration(Feed& feed, const std::function<void(const std::string&)>& say) {
  say("Move your fingertip to the LEFT end of your reach, and hold it still.");
  const double left = WaitForStillHand(feed, std::nullopt);
  say("Now move it to the RIGHT end, and hold it still.");
  const double right = WaitForStillHand(feed, left);
  return {.range = right - left, .centre = (left + right) / 2};
}

void SaveCalibration(const Calibration& calibration, const std::filesystem::path& file) {
  formats::WriteAtomically(file, fmt::format("# In the sensor's unit. A negative range reverses the axis.\n"
                                             "range = {}\ncentre = {}\n",
                                             calibration.range, calibration.centre));
}

Calibration LoadCalibration(const std::filesystem::path& file) {
  Calibration calibration;
  formats::ReadToml(formats::ReadBytes(file), file.string(), "a calibration", [&](const toml::table& table) {
    formats::CheckKeys(table, "range centre ", "a calibration");
    const auto number = [&](const char* key) {
      const double value = table.contains(key) ? formats::NumberOf(*table.get(key), key) : std::nan("");
      if (!std::isfinite(value)) Refuse("{} needs a line \"{} = NUMBER\"", file.string(), key);
      return value;
    };
    calibration = {number("range"), number("centre")};
  });
  if (calibration.range == 0) Refuse("{}: the range must not be 0", file.string());
  return calibration;
}

}  // namespace mirrorlab::capture
