#include "clients/display/ahead/stage.h"

#include <algorithm>

#include "common/base/units.h"

namespace mirrorlab::display {

Stage::Stage(const model::Game& game, std::optional<int> own_index, int64_t presentation_delay_ns)
    : own_index_(own_index), presentation_delay_ns_(presentation_delay_ns), trails_(game.seats.size()) {
  for (int i = 0; i < std::ssize(game.seats); ++i) {
    human_.push_back(!game.seats[i].player && !game.seats[i].hidden);
    if (!own_index || i == own_index || std::ranges::count(game.seats.at(*own_index).sees, i) > 0)
      visible_.push_back(i);
  }
  if (std::ranges::any_of(game.seats, [](const model::Seat& seat) { return seat.player.has_value(); }))
    forecast_.emplace(game);
}

void Stage::AddSample(int seat_index, const model::Sample& sample) {
  if (seat_index < 0 || seat_index >= std::ssize(human_) || !human_[seat_index]) return;
  trails_[seat_index].Add(sample);
  if (forecast_) forecast_->AddSample(seat_index, sample);
}

void Stage::AddBoundary(model::Boundary boundary) {
  if (forecast_ && boundary.seats.size() == human_.size()) forecast_->AddBoundary(std::move(boundary));
}

std::vector<Dot> Stage::At(int64_t t_ns, bool ahead) {
  const int64_t limit_ns = ahead || !forecast_ ? t_ns : std::min(t_ns, forecast_->confirmed_until_ns());
  // Time that fell behind catches up over a few frames, and never at once.
  const int64_t elapsed_ns = t_ns - last_t_ns_.value_or(0);
  const int64_t behind_ns = std::max<int64_t>(0, limit_ns - shown_ns_ - elapsed_ns);
  shown_ns_ =
      std::clamp(shown_ns_ + elapsed_ns + elapsed_ns / 8 + behind_ns / 16, shown_ns_, std::max(shown_ns_, limit_ns));
  last_t_ns_ = t_ns;

  const std::vector<double>* players = forecast_ ? &forecast_->At(shown_ns_) : nullptr;
  std::vector<Dot> dots;
  for (const int i : visible_) {
    if (players != nullptr && !human_[i]) {
      dots.push_back({i, (*players)[i]});
      continue;
    }
    const model::Sample sample = trails_[i].At(i == own_index_ ? t_ns : t_ns - presentation_delay_ns_);
    // A partner's dot may be a round trip and the presentation delay old before it counts as gone.
    const bool stale = t_ns - sample.t_ns > presentation_delay_ns_ + kSecondNs;
    const bool unknown = trails_[i].newest_ns() < 0;
    dots.push_back({i, sample.x, unknown ? std::nullopt : std::optional(t_ns - sample.t_ns), sample.lost || stale});
  }
  for (Trail& trail : trails_) trail.Forget(t_ns - presentation_delay_ns_);
  return dots;
}

}  // namespace mirrorlab::display
