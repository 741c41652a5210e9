#include "clients/display/ahead/forecast.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "common/base/units.h"

namespace mirrorlab::display {
namespace {

/// A guess that has run this long is taken as known, which bounds a frame's work while another human is away.
constexpr int64_t kLongestGuessNs = 2 * kSecondNs;

int64_t NextBoundaryNs(const model::Play& play) { return (play.boundary().step + 1) * play.game().period_ns; }

/// True if the play has reached the step that holds the time.
bool AdvanceTo(model::Play& play, int64_t t_ns) {
  while (NextBoundaryNs(play) <= t_ns && play.Advance()) {
  }
  return NextBoundaryNs(play) > t_ns || play.finished();
}

}  // namespace

Forecast::Forecast(const model::Game& game)
    : sure_(game),
      guess_(game),
      unseen_(game),
      trails_(game.seats.size()),
      exact_(game.seats.size()),
      fading_(exact_),
      drawn_(exact_) {}

void Forecast::AddSample(int seat_index, const model::Sample& sample) {
  if (trails_.at(seat_index).Add(sample)) sure_.Add(seat_index, sample);
}

void Forecast::AddBoundary(model::Boundary boundary) {
  if (boundary.step <= newest_step_) return;
  newest_step_ = boundary.step;
  unseen_.Fill(boundary);
  from_server_.push_back(std::move(boundary));
}

const std::vector<double>& Forecast::At(int64_t t_ns) {
  if (last_t_ns_) {
    // The last frame again, with what is known now: the difference is what would otherwise be a jump.
    Compute(*last_t_ns_);
    const double decay = std::exp(-ToSeconds(t_ns - *last_t_ns_) / kFadeS);
    for (size_t i = 0; i < drawn_.size(); ++i) fading_[i] = (drawn_[i] - exact_[i]) * decay;
  }
  Compute(t_ns);
  last_t_ns_ = t_ns;
  for (size_t i = 0; i < drawn_.size(); ++i) drawn_[i] = exact_[i] + fading_[i];
  return drawn_;
}

void Forecast::Compute(int64_t t_ns) try {
  const model::Game& game = sure_.game();
  const auto unreached = std::ranges::upper_bound(from_server_, t_ns / game.period_ns, {}, &model::Boundary::step);
  if (unreached != from_server_.begin()) {
    const model::Boundary& latest = *(unreached - 1);
    for (Trail& trail : trails_) trail.Forget((latest.step - 1) * game.period_ns);
    Restart(sure_, latest);
    from_server_.erase(from_server_.begin(), unreached);
  }
  const bool sure = AdvanceTo(sure_, t_ns);
  model::Play& play = sure ? sure_ : Guess(t_ns);
  const int64_t since_ns = std::clamp<int64_t>(t_ns - play.boundary().step * game.period_ns, 0, game.period_ns);
  for (int i = 0; i < std::ssize(exact_); ++i) {
    if (game.seats[i].player) exact_[i] = play.Within(i, ToSeconds(since_ns)).x;
  }
} catch (const std::runtime_error&) {
  // The players hold still. If the step was no guess, the server fails at it too and ends the trial.
}

model::Play& Forecast::Guess(int64_t t_ns) {
  const model::Game& game = sure_.game();
  Restart(guess_, sure_.boundary());
  for (int i = 0; i < std::ssize(trails_); ++i) {
    if (game.seats[i].player || game.seats[i].hidden) continue;
    for (int64_t at_ns = NextBoundaryNs(sure_); at_ns <= t_ns; at_ns += game.period_ns) {
      if (at_ns > trails_[i].newest_ns()) guess_.Add(i, trails_[i].Extrapolate(at_ns));
    }
  }
  AdvanceTo(guess_, t_ns);
  if (t_ns - NextBoundaryNs(sure_) > kLongestGuessNs) Restart(sure_, guess_.boundary());
  return guess_;
}

void Forecast::Restart(model::Play& play, const model::Boundary& boundary) {
  play.Resume(boundary);
  for (int i = 0; i < std::ssize(trails_); ++i) {
    const Trail& trail = trails_[i];
    for (auto sample = trail.From(NextBoundaryNs(play)); sample != trail.end(); ++sample) play.Add(i, *sample);
  }
}

}  // namespace mirrorlab::display
