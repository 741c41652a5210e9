#include "clients/cli/sessions/session_plan.h"

#include "clients/cli/remote/remote.h"
#include "clients/cli/table_options/table_options.h"
#include "common/base/errors.h"
#include "common/base/units.h"
#include "common/exchange/inputs.h"
#include "common/exchange/topology_file.h"
#include "common/formats/text.h"
#include "common/wire/stored/trials.h"

namespace mirrorlab::cli {
namespace {

int64_t OptionNs(const char* option, double seconds) {
  if (!(std::abs(seconds) < 1e9)) Refuse("{} is {}; it must be a number of seconds", option, seconds);
  return ToNanoseconds(seconds);
}

int CountHumans(const SessionPlan& plan, int players) {
  if (plan.solo && (plan.humans || players > 0 || !plan.signatures.empty() || plan.leader)) {
    Refuse("--solo is one human alone; it takes no --signature, --humans or --leader");
  }
  if (players == 0 && !plan.players.empty()) Refuse("a virtual player's settings need a --signature for it");
  const int humans = plan.humans.value_or(plan.solo || players == 1 ? 1 : 0);
  if (!plan.solo && humans + players < 2) {
    Refuse("say who plays: --signature FILE|NAME for a virtual partner, --humans 2, or --solo");
  }
  if (humans + players > model::kMostLiveSeats) {
    Refuse("there are {} seats, over the limit of {} for a live trial", humans + players, model::kMostLiveSeats);
  }
  if (plan.participants.size() > static_cast<size_t>(humans)) {
    Refuse("--participant was given {} time(s) for {} human seat(s); --humans says how many play",
           plan.participants.size(), humans);
  }
  if (plan.instructions.size() > 1 && std::ssize(plan.instructions) != humans) {
    Refuse("give --instructions once for all, or once for each of the {} human seat(s)", humans);
  }
  return humans;
}

void AddVirtualSeats(const SessionPlan& plan, int humans, int count, store::Trial& trial) {
  const char* preset = plan.leader  ? (*plan.leader > humans && count == 1 ? "leader" : "follower")
                       : humans > 0 ? "improviser"
                                    : "dyad1";
  const ResolvedPlayers resolved = ResolvePlayers(plan.players, count, preset);
  const std::vector<std::string> signatures = DealSignatures(plan.signatures, resolved.players);
  trial.game.period_ns = resolved.period_ns;
  for (int i = 0; i < count; ++i) {
    model::Seat& seat = trial.game.seats.emplace_back(model::Seat{resolved.players[i]});
    store::SeatInfo& info = trial.seats.emplace_back(store::SeatInfo{});
    if (!model::NeedsSignature(resolved.players[i])) continue;
    info.signature_name = signatures[i];
    if (!exchange::NamesFile(signatures[i])) continue;
    exchange::FileSignature file = exchange::ReadNamedSignature(signatures[i], plan.table);
    seat.signature = std::make_shared<model::Signature>(std::move(file.signature));
    info.signature_name = formats::ToUtf8(file.name);
    trial.synthetic |= file.synthetic;
  }
}

store::Trial TrialFor(const SessionPlan& plan) {
  const int players = CountPlayers(plan.group, plan.signatures, plan.players);
  const int humans = CountHumans(plan, players);
  store::Trial trial{.kind = plan.solo     ? store::TrialKind::kSolo
                             : plan.leader ? store::TrialKind::kLeaderFollower
                                           : store::TrialKind::kJoint,
                     .presentation_delay_ns = OptionNs("--presentation-delay", plan.presentation_delay_s),
                     .game = {.duration_ns = OptionNs("--duration", plan.duration_s)}};
  trial.on_dropout = store::Parse<store::DropoutRule>(plan.on_dropout);
  trial.dropout_after_ns = model::CheckedNanoseconds(plan.dropout_after_s, "--dropout-after");
  trial.game.seats.resize(humans);
  trial.seats.resize(humans);
  for (size_t i = 0; i < trial.seats.size(); ++i) {
    if (i < plan.participants.size()) trial.seats[i].participant = plan.participants[i];
    if (!plan.instructions.empty()) trial.seats[i].instructions = plan.instructions[i % plan.instructions.size()];
  }
  if (players > 0 || !plan.signatures.empty()) AddVirtualSeats(plan, humans, players, trial);
  const int seats = static_cast<int>(trial.seats.size());
  if (plan.leader && (*plan.leader < 1 || *plan.leader > seats))
    Refuse("--leader is {}; the seats are 1 to {}", *plan.leader, seats);
  const std::vector<std::vector<int>> sees = exchange::ReadTopology(plan.group.topology, seats);
  for (int i = 0; i < seats; ++i) {
    trial.game.seats[i].sees = sees[i];
    if (plan.leader) trial.seats[i].role = i + 1 == plan.leader ? store::Role::kLeader : store::Role::kFollower;
  }
  return trial;
}

}  // namespace

void AddSessionPlanOptions(CLI::App& command, SessionPlan& plan) {
  const auto each = [](CLI::Option* option) { return option->allow_extra_args(false); };
  command.add_flag("--solo", plan.solo, "One human alone; the trial becomes a signature in the library");
  each(command.add_option("--signature", plan.signatures,
                          "A virtual player with this signature; twice for two to watch"))
      ->type_name("FILE|NAME");
  command.add_option("--humans", plan.humans, "Human seats, which come first [1 with one virtual player]")
      ->type_name("N")
      ->check(CLI::Range(0, 1000));
  AddGroupOptions(command, plan.group);
  command.add_option("--on-dropout", plan.on_dropout, "When a human's samples stop coming [wait]")
      ->type_name("RULE")
      ->check(CLI::IsMember({"wait", "end", "continue"}));
  command.add_option("--dropout-after", plan.dropout_after_s, "The silence that counts as dropping out [5]")
      ->type_name("S");
  command.add_option("--leader", plan.leader, "Leader-follower, with this seat leading")->type_name("SEAT");
  each(command.add_option("--participant", plan.participants, "A pseudonym, once for each human seat"))
      ->type_name("PSEUDONYM")
      ->check(Utf8());
  each(command.add_option("--instructions", plan.instructions, "Once for all humans, or once for each"))
      ->type_name("TEXT")
      ->check(Utf8());
  command.add_option("--dyad", plan.dyad, "A label that groups a pair's trials in analysis")
      ->type_name("NAME")
      ->check(Utf8());
  command.add_option("--duration", plan.duration_s, "Of each trial [60]")->type_name("S");
  command.add_option("--trials", plan.trials, "How many such trials [1]")->type_name("N")->check(CLI::Range(1, 500));
  command
      .add_option("--presentation-delay", plan.presentation_delay_s,
                  "Draw another human's dot this long after it was captured")
      ->type_name("S");
  command.add_flag("--headless", plan.headless, "Wait for no display");
  command.add_flag("--self-paced", plan.self_paced, "Participants press Space before each trial");
  command.add_option("--countdown", plan.countdown_s, "Before each trial [3]")->type_name("S");
  command.add_option("--reading-time", plan.reading_s, "How long instructions show before the countdown [2]")
      ->type_name("S");
  command.add_option("--patience", plan.patience_s, "How long a finished trial waits for a silent station [300]")
      ->type_name("S");
  AddPlayerOptions(command, plan.players);
  AddTableOptions(command, plan.table);
}

v1::CreateSessionRequest RequestFor(const SessionPlan& plan) {
  const store::Trial trial = TrialFor(plan);
  v1::CreateSessionRequest request;
  for (int i = 0; i < plan.trials; ++i) *request.add_trials() = wire::SettingsOf(trial, wire::Signatures::kWith);
  request.set_headless(plan.headless);
  request.set_self_paced(plan.self_paced);
  if (plan.countdown_s) request.set_countdown_ns(OptionNs("--countdown", *plan.countdown_s));
  if (plan.reading_s) request.set_reading_ns(OptionNs("--reading-time", *plan.reading_s));
  if (plan.patience_s) request.set_patience_ns(OptionNs("--patience", *plan.patience_s));
  request.set_dyad(plan.dyad);
  request.set_synthetic(trial.synthetic);
  return request;
}

}  // namespace mirrorlab::cli
