#include "common/model/ode_law.h"

#include <algorithm>
#include <boost/numeric/odeint/stepper/runge_kutta_cash_karp54.hpp>
#include <cmath>

#include "common/base/errors.h"
#include "common/base/units.h"

namespace mirrorlab::model {
namespace {

/// A piece of a step is halved until (each variable's error estimate) <= this (1 + |variable|).
constexpr double kOdeTolerance = 1e-10;
constexpr int64_t kLongestOdePieceNs = 10 * kMillisecondNs;
constexpr int kMostHalvings = 40;
constexpr int64_t kMostOdePieces = 1'000'000;
constexpr int64_t kWorkOfOdePiece = 3000;

/// Odeint's own controller scales each piece by its error estimate, so that rounding would move every later cut and
/// two processors would agree only to the tolerance. With halving they make the same cuts, and agree to rounding.
class OdeMover final : public Mover {
 public:
  OdeMover(const Game& game, int seat, std::unique_ptr<Dynamics> dynamics)
      : seat_(game.seats[seat]), index_(seat), period_ns_(game.period_ns), dynamics_(std::move(dynamics)) {}

  [[nodiscard]] std::span<const int> seats() const override { return {&index_, 1}; }

  void Start(std::span<SeatState> to) const override { to[index_] = dynamics_->Start(); }

  void Step(const Boundary& from, std::span<SeatState> to) override {
    Trace(from);
    to[index_] = dynamics_->Store(cuts_.back().state);
  }

  void Trace(const Boundary& from) override {
    if (Integrate(from, kMostOdePieces)) return;
    Fail(
        "seat {}: the step at {} s cannot be integrated to its tolerance (x = {:.4g}, v = {:.4g}, y = {:.4g}); check "
        "that positions are fractions of the track, or weaken the gains",
        index_ + 1, ToSeconds(from.step * period_ns_), from.seats[index_].x, from.seats[index_].v_per_s, first_.y);
  }

  [[nodiscard]] SeatState Within(int /*member*/, double since_s) const override {
    const Cut& before = *(std::ranges::upper_bound(cuts_, since_s, {}, &Cut::since_s) - 1);
    OdeState error{};
    return dynamics_->Store(Advance(before, since_s - before.since_s, error));
  }

  int64_t Work(const Boundary& from, int64_t limit) override {
    const int64_t most_pieces = limit / kWorkOfOdePiece;
    Boundary probe = from;
    probe.seats[index_].memory = dynamics_->Start().memory;
    return Integrate(probe, most_pieces) ? (most_pieces - pieces_left_) * kWorkOfOdePiece : limit + 1;
  }

 private:
  struct Cut {
    double since_s = 0.0;
    OdeState state{};
  };

  bool Integrate(const Boundary& from, int64_t most_pieces) {
    const double period_s = ToSeconds(period_ns_);
    first_ = {};
    for (const int seen : seat_.sees) {
      first_.y += from.seats[seen].x / static_cast<double>(seat_.sees.size());
      first_.w_per_s += from.seats[seen].v_per_s / static_cast<double>(seat_.sees.size());
    }
    if (seat_.signature) {
      first_.sigma_per_s = seat_.signature->At(ToSeconds(from.step * period_ns_));
      sigma_slope_ = (seat_.signature->At(ToSeconds((from.step + 1) * period_ns_)) - first_.sigma_per_s) / period_s;
    }
    cuts_.assign(1, {0.0, dynamics_->Load(from.seats[index_])});
    pieces_left_ = most_pieces;
    const int64_t count = (period_ns_ + kLongestOdePieceNs - 1) / kLongestOdePieceNs;
    for (int64_t piece = 0; piece < count; ++piece) {
      if (!Cover(period_s / static_cast<double>(count), 0)) return false;
    }
    return true;
  }

  /// Adds cuts for the next `length_s`.
  bool Cover(double length_s, int halvings) {
    if (--pieces_left_ < 0 || halvings > kMostHalvings) return false;
    OdeState error{};
    const OdeState end = Advance(cuts_.back(), length_s, error);
    for (size_t i = 0; i < end.size(); ++i) {
      if (std::isfinite(end[i]) && std::abs(error[i]) <= kOdeTolerance * (1 + std::abs(cuts_.back().state[i])))
        continue;
      if (!Cover(length_s / 2, halvings + 1)) return false;
      return Cover(length_s / 2, halvings + 1);
    }
    cuts_.push_back({cuts_.back().since_s + length_s, end});
    return true;
  }

  OdeState Advance(const Cut& from, double length_s, OdeState& error) const {
    const auto system = [this](const OdeState& state, OdeState& rates, double since_s) {
      Senses senses{first_.y + first_.w_per_s * since_s, first_.w_per_s, first_.sigma_per_s + sigma_slope_ * since_s};
      if (seat_.sees.empty()) senses = {state[0], state[1], senses.sigma_per_s};
      rates = dynamics_->Rates(state, senses);
    };
    OdeState state = from.state;
    stepper_.do_step(system, state, from.since_s, length_s, error);
    dynamics_->Confine(state);
    return state;
  }

  const Seat& seat_;
  int index_;
  int64_t period_ns_;
  std::unique_ptr<Dynamics> dynamics_;
  mutable boost::numeric::odeint::runge_kutta_cash_karp54<OdeState> stepper_;  ///< Holds only scratch space.
  Senses first_;                                                               ///< At the step's start.
  double sigma_slope_ = 0.0;
  std::vector<Cut> cuts_;
  int64_t pieces_left_ = 0;
};

}  // namespace

std::unique_ptr<Mover> MakeOdeMover(const Game& game, int seat, std::unique_ptr<Dynamics> dynamics) {
  return std::make_unique<OdeMover>(game, seat, std::move(dynamics));
}

}  // namespace mirrorlab::model
