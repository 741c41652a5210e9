#include "server/api/checks.h"

#include <algorithm>
#include <set>

#include "common/base/errors.h"
#include "common/base/units.h"
#include "common/model/synthetic.h"
#include "common/wire/stored/trials.h"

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

namespace {

constexpr size_t kLongestTextBytes = 4000;

void CheckScript(const v1::Script& script) {
  constexpr size_t kLargestBytes = 100'000;
  if (script.ByteSizeLong() > kLargestBytes) Refuse("a trial's script may have {} bytes", kLargestBytes);
  CheckLabel("a block's name", script.block());
  CheckLabel("a condition's name", script.condition());
  CheckSeconds("a rest", script.rest_ns(), 0, 3600);
  std::set<std::string> ids;
  for (const v1::Question& question : script.questions()) {
    CheckLabel("a question's id", question.id());
    if (question.id().empty() || !ids.insert(question.id()).second)
      Refuse("each of a trial's questions needs an id of its own");
    if (question.lowest() >= question.highest() || question.highest() > 9) {
      Refuse("the scale of question \"{}\" must rise, within 0 to 9", question.id());
    }
  }
}

/// With a stand-in for each signature that is to be chosen later.
model::Game GameAsCast(const store::Trial& trial, const v1::Script& script) {
  model::Game game = trial.game;
  for (const v1::SignatureChoice& choice : script.choices()) {
    const bool seated =
        std::ranges::count(trial.seats, static_cast<int>(choice.station()), &store::SeatInfo::station) > 0;
    if (choice.seat() < 1 || choice.seat() > game.seats.size() || !game.seats[choice.seat() - 1].player ||
        game.seats[choice.seat() - 1].signature || choice.rule() < 1 || choice.rule() > v1::SignatureRule_MAX ||
        choice.station() == 0 || !seated) {
      Refuse(
          "a signature's choice needs a rule, a virtual player without a signature, and one of the trial's stations");
    }
    game.seats[choice.seat() - 1].signature =
        std::make_shared<model::Signature>(model::SyntheticMovement(1).ToSignature(5));
  }
  return game;
}

}  // namespace

void CheckLiveTrial(const store::Trial& trial) {
  const v1::Script script = wire::ScriptOf(trial);
  CheckScript(script);
  model::Validate(GameAsCast(trial, script), model::Pace::kLive);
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
  CheckSeconds("the silence that counts as a drop-out", trial.dropout_after_ns, 1, 3600);
  for (const model::Seat& seat : trial.game.seats) {
    if (seat.hidden || seat.given_up_step) Refuse("only the server marks a seat as hidden or given up");
  }
  for (const store::SeatInfo& seat : trial.seats) {
    CheckLabel("a participant's pseudonym", seat.participant);
    CheckLabel("a signature's name", seat.signature_name);
    if (seat.instructions.size() > kLongestTextBytes) Refuse("instructions may have {} bytes", kLongestTextBytes);
  }
}

}  // namespace mirrorlab::server
