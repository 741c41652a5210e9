#include "common/model/play.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "common/base/errors.h"
#include "common/base/units.h"
#include "common/model/hand.h"
#include "common/model/law.h"

namespace mirrorlab::model {

SeatState Coast(const SeatState& state, int64_t elapsed_ns) {
  constexpr double kSlowingS = 0.4;
  const double kept = std::exp(-ToSeconds(elapsed_ns) / kSlowingS);
  return {state.x + state.v_per_s * kSlowingS * (1 - kept), state.v_per_s * kept};
}

struct Play::Impl {
  /// Where a seat is handled: by hands[index], or as a member of movers[index].
  struct Place {
    bool human = false;
    int index = 0;
    int member = 0;
  };

  explicit Impl(Game settings)
      : game(std::move(settings)),
        last_step(game.steps()),
        period_s(ToSeconds(game.period_ns)),
        places(game.seats.size()),
        boundary{-1, std::vector<SeatState>(game.seats.size())},
        next(game.seats.size()) {
    for (int i = 0; i < std::ssize(game.seats); ++i) {
      if (game.seats[i].player) continue;
      if (game.seats[i].hidden) {
        hidden.push_back(i);
        continue;
      }
      places[i] = {true, static_cast<int>(humans.size())};
      humans.push_back(i);
    }
    hands.resize(humans.size());
    SeatMovers();
  }

  /// Makes the movers, for a graph without the seats that are gone at the boundary.
  void SeatMovers() {
    movers.clear();
    remaining = game;
    for (Seat& seat : remaining.seats) std::erase_if(seat.sees, [&](int seen) { return boundary.seats[seen].gone; });
    movers = MakeMovers(remaining);
    traced.assign(movers.size(), kUntraced);
    for (int i = 0; i < std::ssize(movers); ++i) {
      int member = 0;
      for (const int seat : movers[i]->seats()) places[seat] = {false, i, member++};
    }
  }

  [[nodiscard]] bool GoneNext(int seat) const {
    const std::optional<int64_t>& step = game.seats[seat].given_up_step;
    return boundary.seats[seat].gone || (step && boundary.step + 1 >= *step);
  }

  [[nodiscard]] int64_t NextNs() const { return (boundary.step + 1) * game.period_ns; }

  static constexpr int64_t kUntraced = -1;
  Game game;
  Game remaining;  ///< What the movers play.
  int64_t last_step;
  double period_s;
  std::vector<std::unique_ptr<Mover>> movers;
  std::vector<int> humans;
  std::vector<int> hidden;
  std::vector<Hand> hands;
  std::vector<Place> places;
  Boundary boundary;
  std::vector<SeatState> next;  ///< Filled apart, so that a step that fails leaves the boundary as it was.
  int64_t version = 0;          ///< Rises whenever the movers' traces go stale.
  std::vector<int64_t> traced;  ///< The version that each mover has traced.
};

Play::Play(Game game) : impl_(std::make_unique<Impl>(std::move(game))) {}
Play::Play(Play&&) noexcept = default;
Play& Play::operator=(Play&&) noexcept = default;
Play::~Play() = default;

void Play::Add(int seat_index, const Sample& sample) {
  const Impl::Place& place = impl_->places.at(seat_index);
  if (!place.human) Refuse("seat {} is a virtual player's, and takes no samples", seat_index + 1);
  if (!finished() && !impl_->GoneNext(seat_index)) impl_->hands[place.index].Add(sample, impl_->NextNs());
}

void Play::GiveUp(int seat_index, int64_t step) { impl_->game.seats.at(seat_index).given_up_step = step; }

bool Play::Advance() {
  Impl& play = *impl_;
  if (finished()) return false;
  const int64_t t_ns = play.NextNs();
  for (size_t i = 0; i < play.hands.size(); ++i) {
    if (!play.hands[i].Reaches(t_ns) && !play.GoneNext(play.humans[i])) return false;
  }
  ++play.version;
  bool someone_left = false;
  for (size_t i = 0; i < play.hands.size(); ++i) {
    const int seat = play.humans[i];
    const SeatState& previous = play.boundary.seats[seat];
    if (play.GoneNext(seat)) {
      play.next[seat] = {.x = previous.x, .held = true, .gone = true};
      someone_left |= !previous.gone;
    } else {
      play.next[seat] = play.hands[i].Estimate(t_ns, previous, play.period_s);
    }
  }
  for (const int seat : play.hidden) play.next[seat] = Coast(play.boundary.seats[seat], play.game.period_ns);
  for (const auto& mover : play.movers) {
    if (play.boundary.step >= 0) {
      mover->Step(play.boundary, play.next);
    } else {
      mover->Start(play.next);
    }
  }
  play.boundary.seats.swap(play.next);
  ++play.boundary.step;
  if (someone_left) play.SeatMovers();
  return true;
}

void Play::Resume(const Boundary& boundary) {
  Impl& play = *impl_;
  if (boundary.seats.size() != play.game.seats.size() || boundary.step < -1 || boundary.step > play.last_step) {
    Refuse("cannot resume a game of {} seats and {} steps from {} seats at step {}", play.game.seats.size(),
           play.last_step, boundary.seats.size(), boundary.step);
  }
  for (Hand& hand : play.hands) hand.Clear();
  if (boundary == play.boundary) return;
  const bool same_seats =
      std::ranges::equal(boundary.seats, play.boundary.seats, {}, &SeatState::gone, &SeatState::gone);
  play.boundary = boundary;
  ++play.version;
  if (!same_seats) play.SeatMovers();
}

const Boundary& Play::boundary() const { return impl_->boundary; }
bool Play::finished() const { return impl_->boundary.step >= impl_->last_step; }
const Game& Play::game() const { return impl_->game; }

SeatState Play::Within(int seat_index, double since_s) {
  Impl& play = *impl_;
  const Impl::Place& place = play.places.at(seat_index);
  const SeatState& start = play.boundary.seats[seat_index];
  if (play.boundary.step < 0 || !(since_s > 0.0)) return start;
  since_s = std::min(since_s, play.period_s);
  if (!play.game.seats[seat_index].player) {
    return {start.x + start.v_per_s * since_s, start.v_per_s, start.held, start.gone};
  }
  Mover& mover = *play.movers[place.index];
  if (play.traced[place.index] != play.version) {
    mover.Trace(play.boundary);
    play.traced[place.index] = play.version;
  }
  return mover.Within(place.member, since_s);
}

}  // namespace mirrorlab::model
