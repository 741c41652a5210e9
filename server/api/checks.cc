#include "server/api/checks.h"

#include <algorithm>

#include "common/base/errors.h"
#include "common/base/units.h"

namespace mirrorlab::server {

void CheckLabel(const char* what, const std::string& text) {
  constexpr size_t kLongestBytes = 200;
  if (text.size() > kLongestBytes) Refuse("{} has {} bytes, and the limit is {}", what, text.size(), kLongestBytes);
  if (std::ranges::any_of(text, [](unsigned char byte) { return byte < ' ' || byte == 0x7f; })) {
    Refuse("{} has a line break or another control character", what);
  }
}

void CheckSeconds(const char* what, int64_t value_ns, double lowest_s, double highest_s) {
  const double value_s = ToSeconds(value_ns);
  if (value_s < lowest_s || value_s > highest_s) {
    Refuse("{} is {:g} s; it must be from {:g} to {:g} s", what, value_s, lowest_s, highest_s);
  }
}

void CheckLiveTrial(const store::Trial& trial) {
  model::Validate(trial.game, model::Pace::kLive);
  const size_t seats = trial.seats.size();
  if (trial.kind == store::TrialKind::kSolo ? seats != 1 || trial.game.seats[0].player : seats < 2) {
    Refuse("a solo has one seat, a human's, and other trials have two or more");
  }
  const auto count = [&](store::Role role) { return std::ranges::count(trial.seats, role, &store::SeatInfo::role); };
  if (trial.kind == store::TrialKind::kLeaderFollower
          ? count(store::Role::kLeader) != 1 || count(store::Role::kNone) != 0
          : count(store::Role::kNone) != std::ssize(trial.seats)) {
    Refuse("a leader-follower trial has one leader and the rest follow; other trials have no roles");
  }
  CheckSeconds("the presentation delay", trial.presentation_delay_ns, 0, 2);
  for (const store::SeatInfo& seat : trial.seats) {
    constexpr size_t kLongestBytes = 4000;
    CheckLabel("a participant's pseudonym", seat.participant);
    CheckLabel("a signature's name", seat.signature_name);
    if (seat.instructions.size() > kLongestBytes) Refuse("instructions may have {} bytes", kLongestBytes);
  }
}

}  // namespace mirrorlab::server
