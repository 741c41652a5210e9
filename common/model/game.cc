#include "common/model/game.h"

#include <algorithm>
#include <array>
#include <stdexcept>

#include "common/base/errors.h"
#include "common/base/units.h"
#include "common/model/law.h"

namespace mirrorlab::model {
namespace {

/// A live game may spend this much of Mover::Work in each nanosecond of play: about a tenth of a core.
constexpr int64_t kLiveWorkPerNs = 1;

void CheckLimits(const Game& game, Pace pace) {
  const bool live = pace == Pace::kLive;
  const char* kind = live ? "live" : "simulated";
  if (game.period_ns < kShortestPeriodNs || game.period_ns > kLongestPeriodNs) {
    Refuse("the period is {} s, but the limits are {} s and {} s", ToSeconds(game.period_ns),
           ToSeconds(kShortestPeriodNs), ToSeconds(kLongestPeriodNs));
  }
  if (game.duration_ns < game.period_ns) {
    Refuse("the duration is {} s, but must be at least one period ({} s)", ToSeconds(game.duration_ns),
           ToSeconds(game.period_ns));
  }
  if (const int64_t longest_ns = live ? kLongestLiveNs : kLongestSimulatedNs; game.duration_ns > longest_ns) {
    Refuse("the duration is {} s, over the limit of {} s ({} h) for a {} trial", ToSeconds(game.duration_ns),
           longest_ns / kSecondNs, longest_ns / kSecondNs / 3600, kind);
  }
  if (game.seats.empty()) Refuse("a trial needs at least one seat");
  if (const int most = live ? kMostLiveSeats : kMostSimulatedSeats; std::ssize(game.seats) > most) {
    Refuse("there are {} seats, over the limit of {} for a {} trial", game.seats.size(), most, kind);
  }
}

void CheckSeat(const Game& game, int index) {
  const Seat& seat = game.seats[index];
  std::vector<bool> listed(game.seats.size());
  for (const int seen : seat.sees) {
    if (seen < 0 || seen >= std::ssize(game.seats)) {
      Refuse("it sees seat {}, but the seats are 1 to {}", int64_t{seen} + 1, game.seats.size());
    }
    if (seen == index) Refuse("it lists itself among the seats that it sees");
    if (listed[seen]) Refuse("it lists seat {} twice among those that it sees", seen + 1);
    listed[seen] = true;
  }
  if (!seat.player) return;
  const Law& law = FindLaw(seat.player->law);
  law.check(*seat.player);
  if (law.needs_signature && !seat.signature) Refuse("a virtual player needs a signature");
}

/// Solves a few brisk steps, with neighbours apart and moving in opposite directions, and counts the work.
void CheckRealTime(const Game& game) {
  constexpr std::array<SeatState, 3> kProbes{{{0.1, 0.3}, {-0.3, 1.0}, {0.4, -1.5}}};
  int64_t work_left = kLiveWorkPerNs * game.period_ns * std::ssize(kProbes);
  Boundary from{0, std::vector<SeatState>(game.seats.size())};
  for (const auto& mover : MakeMovers(game)) {
    for (const SeatState& probe : kProbes) {
      for (size_t i = 0; i < from.seats.size(); ++i) {
        const double sign = i % 2 == 0 ? 1.0 : -1.0;
        from.seats[i] = {sign * probe.x, sign * probe.v_per_s};
      }
      work_left -= mover->Work(from, work_left);
      if (work_left >= 0) continue;
      Refuse(
          "seat {}: these settings are too stiff to solve in real time with a period of {} s; raise eta, weaken the "
          "gains or the end effector's terms, or use `mirrorlab simulate`",
          mover->seats().front() + 1, ToSeconds(game.period_ns));
    }
  }
}

}  // namespace

std::vector<int> AllBut(int index, int count) {
  std::vector<int> others;
  for (int i = 0; i < count; ++i) {
    if (i != index) others.push_back(i);
  }
  return others;
}

void Validate(const Game& game, Pace pace) {
  CheckLimits(game, pace);
  for (int i = 0; i < std::ssize(game.seats); ++i) {
    try {
      CheckSeat(game, i);
    } catch (const std::invalid_argument& error) {
      Refuse("seat {}: {}", i + 1, error.what());
    }
  }
  if (pace == Pace::kLive) CheckRealTime(game);
}

int64_t CheckedNanoseconds(double time_s, std::string_view name) {
  if (!(time_s > 0.0)) Refuse("{} is {}, but must be a positive number of seconds", name, time_s);
  if (time_s > 1e9) Refuse("{} is {} s, over the limit of 24 h", name, time_s);
  return ToNanoseconds(time_s);
}

}  // namespace mirrorlab::model
