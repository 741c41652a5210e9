#include "clients/capture/feeds/sensor_feed.h"

#include "clients/capture/feeds/device_clock.h"
#include "common/base/clock.h"
#include "common/base/units.h"

namespace mirrorlab::capture {
namespace {

class StampedSensor final : public Feed {
 public:
  explicit StampedSensor(std::unique_ptr<Source> source) : source_(std::move(source)) {}

  void Next(std::optional<int64_t>, std::vector<Stamped>& readings) override {
    constexpr int64_t kFillNs = 10 * kMillisecondNs;
    arrived_.clear();
    source_->Read(silent_ ? kFillNs : 2 * kFillNs, arrived_);
    const int64_t now_ns = MonotonicNs();
    for (const Reading& reading : arrived_) clock_.Add(reading, readings);
    clock_.Idle(now_ns, readings);
    if (!arrived_.empty()) heard_ns_ = now_ns;
    silent_ = !heard_ns_ || now_ns - *heard_ns_ >= kLongestGapNs;
    alive_ = heard_ns_ && now_ns - *heard_ns_ < kSecondNs;
    if (silent_ && now_ns - filled_ns_ >= kFillNs / 2) readings.push_back({.station_ns = filled_ns_ = now_ns});
  }

  [[nodiscard]] bool alive() const override { return alive_; }
  [[nodiscard]] std::string Trouble() const override { return source_->Trouble(); }
  [[nodiscard]] std::string Describe() const override { return source_->Describe(); }
  [[nodiscard]] double default_range() const override { return source_->default_range(); }

 private:
  std::unique_ptr<Source> source_;
  DeviceClock clock_;
  std::vector<Reading> arrived_;
  std::optional<int64_t> heard_ns_;
  int64_t filled_ns_ = 0;
  bool silent_ = true;
  bool alive_ = false;
};

}  // namespace

std::unique_ptr<Feed> SensorFeed(std::unique_ptr<Source> source) {
  return std::make_unique<StampedSensor>(std::move(source));
}

}  // namespace mirrorlab::capture
