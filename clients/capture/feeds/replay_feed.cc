#include "clients/capture/feeds/replay_feed.h"

#include <spdlog/spdlog.h>

#include <algorithm>
#include <thread>

#include "common/base/clock.h"
#include "common/base/errors.h"
#include "common/base/units.h"

namespace mirrorlab::capture {
namespace {

constexpr int64_t kReplayIntervalNs = 10 * kMillisecondNs;

class Replay final : public Feed {
 public:
  Replay(formats::Recording recording, std::string name) : recording_(std::move(recording)), name_(std::move(name)) {}

  void Next(std::optional<int64_t> zero_ns, std::vector<Stamped>& readings) override {
    int64_t now_ns = MonotonicNs();
    if (!zero_ns || now_ns + 2 * kReplayIntervalNs < *zero_ns) {
      next_ns_.reset();
      std::this_thread::sleep_for(std::chrono::nanoseconds(2 * kReplayIntervalNs));
      readings.push_back({.station_ns = now_ns, .raw = At(0)});
      return;
    }
    // Like a sensor, a replay that is started in mid-trial has nothing from before it was.
    if (!next_ns_) next_ns_ = std::max<int64_t>(0, opened_ns_ - *zero_ns) / kReplayIntervalNs * kReplayIntervalNs;
    std::this_thread::sleep_until(MonotonicTimePoint(*zero_ns + *next_ns_));
    for (now_ns = MonotonicNs(); *zero_ns + *next_ns_ <= now_ns; *next_ns_ += kReplayIntervalNs) {
      readings.push_back({*zero_ns + *next_ns_, At(*next_ns_), *next_ns_});
    }
  }

  [[nodiscard]] bool alive() const override { return true; }
  [[nodiscard]] std::string Trouble() const override { return ""; }
  [[nodiscard]] std::string Describe() const override {
    return fmt::format("replay of {}{}, column {}", synthetic() ? "synthetic " : "", name_,
                       recording_.positions[0].name);
  }
  [[nodiscard]] double default_range() const override { return 1.0; }
  [[nodiscard]] bool synthetic() const override { return recording_.synthetic; }

 private:
  [[nodiscard]] std::optional<double> At(int64_t t_ns) const {
    return ReplayedValue(recording_.t_s, recording_.positions[0].values, t_ns);
  }

  formats::Recording recording_;
  std::string name_;
  int64_t opened_ns_ = MonotonicNs();
  std::optional<int64_t> next_ns_;
};

}  // namespace

std::optional<double> ReplayedValue(const std::vector<double>& t_s, const std::vector<double>& values, int64_t t_ns) {
  const size_t after = std::ranges::lower_bound(t_s, t_ns, {}, ToNanoseconds) - t_s.begin();
  if (after == t_s.size()) return std::nullopt;
  double value = values[after];
  if (after > 0 && ToNanoseconds(t_s[after]) != t_ns) {
    if (ToNanoseconds(t_s[after]) - ToNanoseconds(t_s[after - 1]) > kLongestGapNs) return std::nullopt;
    // Not std::lerp, which can turn a lost sample's NaN into its neighbour's value.
    const double share = (ToSeconds(t_ns) - t_s[after - 1]) / (t_s[after] - t_s[after - 1]);
    value = values[after - 1] + share * (value - values[after - 1]);
  }
  return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

std::unique_ptr<Feed> ReplayFeed(const std::filesystem::path& file, const formats::TableOptions& options) {
  formats::Recording recording = formats::ReadTable(file, options);
  for (const std::string& warning : recording.warnings) spdlog::warn("{}", warning);
  if (recording.positions.size() != 1) {
    std::string names;
    for (const formats::Column& column : recording.positions) names += " " + column.name;
    Refuse("{} has {} position columns, and a replay plays one. Name it with --column:{}", file.string(),
           recording.positions.size(), names);
  }
  return std::make_unique<Replay>(std::move(recording), file.filename().string());
}

}  // namespace mirrorlab::capture
