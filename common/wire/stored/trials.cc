#include "common/wire/stored/trials.h"

#include <google/protobuf/util/json_util.h>

#include "common/base/errors.h"
#include "common/model/topology.h"

namespace mirrorlab::wire {
namespace {

// The protocol's enumerators are in the store's order, after an unspecified 0.
static_assert(v1::TRIAL_STATUS_INCOMPLETE == static_cast<int>(store::TrialStatus::kIncomplete) + 1);
static_assert(v1::TRIAL_KIND_LEADER_FOLLOWER == static_cast<int>(store::TrialKind::kLeaderFollower) + 1);
static_assert(v1::ROLE_FOLLOWER == static_cast<int>(store::Role::kFollower));
static_assert(v1::DROPOUT_RULE_CONTINUE == static_cast<int>(store::DropoutRule::kContinue) + 1);

store::TrialKind KindOf(v1::TrialKind kind) {
  if (kind < 1 || kind > v1::TrialKind_MAX) Refuse("a trial's kind must be solo, joint or leader-follower");
  return static_cast<store::TrialKind>(kind - 1);
}

store::Role RoleOf(v1::Role role) {
  if (!v1::Role_IsValid(role)) Refuse("a seat's role must be leader, follower or unspecified");
  return static_cast<store::Role>(role);
}

void ApplyTopology(const std::string& name, model::Game& game) {
  if (game.seats.size() > model::kMostSimulatedSeats) return;  // Validate names the limit.
  const auto sees = model::Topology(name, static_cast<int>(game.seats.size()));
  for (size_t i = 0; i < sees.size(); ++i) {
    if (!game.seats[i].sees.empty()) Refuse("give either a topology or the seats that each seat sees");
    game.seats[i].sees = sees[i];
  }
}

store::DropoutRule DropoutRuleOf(v1::DropoutRule rule) {
  if (!v1::DropoutRule_IsValid(rule)) Refuse("the rule for a drop-out must be wait, end or continue");
  return rule == v1::DROPOUT_RULE_UNSPECIFIED ? store::DropoutRule::kWait : static_cast<store::DropoutRule>(rule - 1);
}

}  // namespace

v1::TrialStatus ToWire(store::TrialStatus status) { return static_cast<v1::TrialStatus>(static_cast<int>(status) + 1); }
v1::TrialKind ToWire(store::TrialKind kind) { return static_cast<v1::TrialKind>(static_cast<int>(kind) + 1); }

store::TrialStatus FromWire(v1::TrialStatus status) {
  if (status < 1 || status > v1::TrialStatus_MAX) Refuse("{} is not a trial's status", static_cast<int>(status));
  return static_cast<store::TrialStatus>(status - 1);
}

v1::Script ScriptOf(const store::Trial& trial) {
  v1::Script script;
  if (!trial.script_json.empty() && !google::protobuf::util::JsonStringToMessage(trial.script_json, &script).ok()) {
    Fail("the script of trial {} is damaged", trial.id);
  }
  script.set_block(trial.block);
  script.set_condition(trial.condition);
  script.set_practice(trial.practice);
  return script;
}

void SetScript(store::Trial& trial, v1::Script script) {
  trial.block = std::exchange(*script.mutable_block(), {});
  trial.condition = std::exchange(*script.mutable_condition(), {});
  trial.practice = script.practice();
  script.clear_practice();
  trial.script_json.clear();
  google::protobuf::util::JsonPrintOptions options;
  options.preserve_proto_field_names = true;
  if (script.ByteSizeLong() > 0 &&
      !google::protobuf::util::MessageToJsonString(script, &trial.script_json, options).ok()) {
    Refuse("a trial's script is not valid");
  }
}

v1::TrialSettings SettingsOf(const store::Trial& trial, Signatures signatures) {
  v1::TrialSettings out = ToWire(trial.game, signatures);
  out.set_kind(ToWire(trial.kind));
  out.set_presentation_delay_ns(trial.presentation_delay_ns);
  *out.mutable_script() = ScriptOf(trial);
  out.set_on_dropout(static_cast<v1::DropoutRule>(static_cast<int>(trial.on_dropout) + 1));
  out.set_dropout_after_ns(trial.dropout_after_ns);
  for (int i = 0; i < out.seats_size(); ++i) {
    v1::Seat& seat = *out.mutable_seats(i);
    const store::SeatInfo& info = trial.seats.at(i);
    seat.set_participant(info.participant);
    seat.set_role(static_cast<v1::Role>(info.role));
    seat.set_instructions(info.instructions);
    seat.set_station(info.station);
    if (seat.has_player()) seat.mutable_player()->set_signature_name(info.signature_name);
  }
  return out;
}

store::Trial TrialWith(const v1::TrialSettings& settings) {
  store::Trial trial{.kind = KindOf(settings.kind()),
                     .presentation_delay_ns = settings.presentation_delay_ns(),
                     .game = FromWire(settings)};
  for (const v1::Seat& seat : settings.seats()) {
    trial.seats.push_back({.participant = seat.participant(),
                           .role = RoleOf(seat.role()),
                           .instructions = seat.instructions(),
                           .signature_name = seat.player().signature_name(),
                           .station = static_cast<int>(seat.station())});
  }
  if (!settings.topology().empty()) ApplyTopology(settings.topology(), trial.game);
  SetScript(trial, settings.script());
  trial.on_dropout = DropoutRuleOf(settings.on_dropout());
  if (settings.dropout_after_ns() != 0) trial.dropout_after_ns = settings.dropout_after_ns();
  return trial;
}

v1::TrialSummary ToWire(const store::Trial& trial) {
  v1::TrialSummary out;
  out.set_id(trial.id);
  out.set_session_id(trial.session_id);
  out.set_number(trial.number);
  out.set_origin(Name(trial.origin));
  out.set_status(ToWire(trial.status));
  out.set_reason(trial.reason);
  out.set_dyad(trial.dyad);
  out.set_experiment(trial.experiment);
  out.set_synthetic(trial.synthetic);
  out.set_created_at(trial.created_at);
  out.set_started_at(trial.started_at);
  out.set_software_version(trial.software_version);
  out.set_lab_id(trial.lab_id);
  out.set_study_id(trial.study_id);
  out.set_study_version(trial.study_version);
  out.set_place(trial.place);
  out.set_attempt(trial.attempt);
  *out.mutable_settings() = SettingsOf(trial, Signatures::kWithout);
  for (const store::SeatInfo& seat : trial.seats) {
    out.add_quality()->mutable_figures()->insert(seat.quality.begin(), seat.quality.end());
  }
  return out;
}

store::Trial FromWire(const v1::TrialSummary& summary) {
  store::Trial trial = TrialWith(summary.settings());
  trial.id = summary.id();
  trial.session_id = summary.session_id();
  trial.number = static_cast<int>(summary.number());
  trial.origin = store::Parse<store::TrialOrigin>(summary.origin());
  trial.status = FromWire(summary.status());
  trial.reason = summary.reason();
  trial.dyad = summary.dyad();
  trial.experiment = summary.experiment();
  trial.synthetic = summary.synthetic();
  trial.created_at = summary.created_at();
  trial.started_at = summary.started_at();
  trial.software_version = summary.software_version();
  trial.lab_id = summary.lab_id();
  trial.study_id = summary.study_id();
  trial.study_version = static_cast<int>(summary.study_version());
  trial.place = static_cast<int>(summary.place());
  trial.attempt = static_cast<int>(summary.attempt());
  for (int i = 0; i < summary.quality_size(); ++i) {
    trial.seats.at(i).quality.insert(summary.quality(i).figures().begin(), summary.quality(i).figures().end());
  }
  return trial;
}

v1::TrialFilter ToWire(const store::TrialFilter& filter) {
  v1::TrialFilter out;
  for (const std::string& id : filter.ids) out.add_ids(id);
  out.set_session_id(filter.session_id);
  out.set_participant(filter.participant);
  out.set_dyad(filter.dyad);
  out.set_experiment(filter.experiment);
  if (filter.kind) out.set_kind(ToWire(*filter.kind));
  if (filter.origin) out.set_origin(Name(*filter.origin));
  if (filter.status) out.set_status(ToWire(*filter.status));
  if (filter.limit) out.set_limit(*filter.limit);
  out.set_before_id(filter.before_id);
  out.set_lab_id(filter.lab_id.value_or(""));
  out.set_study_id(filter.study_id);
  return out;
}

store::TrialFilter FromWire(const v1::TrialFilter& filter) {
  store::TrialFilter out{.ids = {filter.ids().begin(), filter.ids().end()},
                         .session_id = filter.session_id(),
                         .participant = filter.participant(),
                         .dyad = filter.dyad(),
                         .experiment = filter.experiment(),
                         .before_id = filter.before_id(),
                         .study_id = filter.study_id()};
  if (!filter.lab_id().empty()) out.lab_id = filter.lab_id();
  if (filter.kind() != v1::TRIAL_KIND_UNSPECIFIED) out.kind = KindOf(filter.kind());
  if (!filter.origin().empty()) out.origin = store::Parse<store::TrialOrigin>(filter.origin());
  if (filter.status() != v1::TRIAL_STATUS_UNSPECIFIED) out.status = FromWire(filter.status());
  if (filter.has_limit()) out.limit = filter.limit();
  return out;
}

v1::SignatureSummary ToWire(const store::NamedSignature& entry) {
  v1::SignatureSummary out;
  out.set_name(entry.name);
  out.set_id(entry.signature_id);
  out.set_participant(entry.participant);
  out.set_trial_id(entry.trial_id);
  out.set_created_at(entry.created_at);
  out.set_lab_id(entry.lab_id);
  out.set_samples(entry.samples);
  out.set_duration_s(entry.duration_s);
  return out;
}

}  // namespace mirrorlab::wire
