// The control condition: a player that moves with its signature's velocity and ignores everyone.

#include <algorithm>
#include <cmath>
#include <memory>
#include <vector>

#include "common/base/units.h"
#include "common/model/law.h"
#include "common/model/parameters.h"

namespace mirrorlab::model {
namespace {

/// The signature is linear between its samples, so its integral is exact and needs no stepper.
class PlaybackMover final : public Mover {
 public:
  PlaybackMover(const Game& game, int seat)
      : signature_(*game.seats[seat].signature), index_(seat), period_ns_(game.period_ns), x_{0.0} {
    const std::vector<double>& t_s = signature_.t_s();
    const std::vector<double>& v = signature_.v_per_s();
    for (size_t i = 1; i < t_s.size(); ++i) x_.push_back(x_.back() + (v[i - 1] + v[i]) / 2 * (t_s[i] - t_s[i - 1]));
    // A signature has no positions, so the movement's extremes are put equally far from the centre.
    const auto [left, right] = std::ranges::minmax(x_);
    for (double& x : x_) x -= (left + right) / 2;
  }

  [[nodiscard]] std::span<const int> seats() const override { return {&index_, 1}; }
  void Start(std::span<SeatState> to) const override { to[index_] = At(0.0); }
  void Step(const Boundary& from, std::span<SeatState> to) override {
    to[index_] = At(ToSeconds((from.step + 1) * period_ns_));
  }
  void Trace(const Boundary& from) override { start_s_ = ToSeconds(from.step * period_ns_); }
  [[nodiscard]] SeatState Within(int /*member*/, double since_s) const override { return At(start_s_ + since_s); }
  int64_t Work(const Boundary& /*from*/, int64_t /*limit*/) override { return 1000; }

 private:
  /// Past its end the movement retraces its path, as Signature::At does.
  [[nodiscard]] SeatState At(double time_s) const {
    const std::vector<double>& t_s = signature_.t_s();
    const std::vector<double>& v = signature_.v_per_s();
    const double at_s = std::abs(std::remainder(time_s, 2 * signature_.duration_s()));
    const auto i = std::upper_bound(t_s.begin() + 1, t_s.end() - 1, at_s) - t_s.begin() - 1;
    const double since_s = at_s - t_s[i];
    const double mean_v = v[i] + (v[i + 1] - v[i]) * since_s / (t_s[i + 1] - t_s[i]) / 2;
    return {x_[i] + mean_v * since_s, signature_.At(time_s)};
  }

  const Signature& signature_;
  int index_;
  int64_t period_ns_;
  std::vector<double> x_;  ///< At the signature's samples.
  double start_s_ = 0.0;
};

std::vector<std::unique_ptr<Mover>> MakePlaybackMovers(const Game& game, const std::vector<int>& seats) {
  std::vector<std::unique_ptr<Mover>> movers;
  movers.reserve(seats.size());
  for (const int seat : seats) movers.push_back(std::make_unique<PlaybackMover>(game, seat));
  return movers;
}

}  // namespace

Law PlaybackLaw() {
  return {"playback",
          true,
          {{"playback", 40 * kMillisecondNs, {Player{"playback"}}, "Plays its signature and ignores the partner"}},
          [](const Player& player) { Parameters(player).RefuseTheRest(); },
          &MakePlaybackMovers};
}

}  // namespace mirrorlab::model
