#include <set>

#include "common/base/errors.h"
#include "common/base/identifiers.h"
#include "common/trials/motion.h"
#include "common/wire/stored/trials.h"
#include "server/api/access.h"
#include "server/api/checks.h"
#include "server/api/handlers.h"
#include "server/api/labs.h"

namespace mirrorlab::server {
namespace {

constexpr int kMostTrials = 500;
constexpr int64_t kPeriodWithoutPlayersNs = 10 * kMillisecondNs;

store::SessionOptions OptionsIn(const v1::CreateSessionRequest& request) {
  store::SessionOptions options{.headless = request.headless(), .self_paced = request.self_paced()};
  if (request.has_countdown_ns()) options.countdown_ns = request.countdown_ns();
  if (request.has_reading_ns()) options.reading_ns = request.reading_ns();
  if (request.has_patience_ns()) options.patience_ns = request.patience_ns();
  CheckSeconds("the countdown", options.countdown_ns, 0.1, 60);
  CheckSeconds("the reading time", options.reading_ns, 0, 600);
  CheckSeconds("the patience", options.patience_ns, 1, 86400);
  if (options.headless && options.self_paced)
    Refuse("a headless session has no key to press, so it cannot be self-paced");
  options.consent_text = request.consent_text();
  constexpr size_t kLongestConsentBytes = 8000;
  if (options.consent_text.size() > kLongestConsentBytes)
    Refuse("the consent form may have {} bytes", kLongestConsentBytes);
  if (options.headless && !options.consent_text.empty())
    Refuse("a headless session has no display to ask for consent on");
  return options;
}

/// A name in a study's plan means in every lab what it means to the owner, and never another lab's namesake.
std::optional<store::NamedSignature> FindForTrial(const Call& call, const store::Trial& trial,
                                                  const std::string& name) {
  store::Connection& db = call.reader.connection();
  store::Query owner = db.Select("SELECT lab_id FROM studies WHERE id = ?", trial.study_id);
  if (!owner.Next()) return call.reader.FindSignature(name);
  const std::string owner_id = owner.Text(0);
  if (auto entry = store::Reader(db, {.lab_id = trial.lab_id}).FindSignatureOf(owner_id, name)) return entry;
  // One that was only shared with the owner must be shared with this lab too.
  const auto meant = store::Reader(db, {.lab_id = owner_id, .sees_all = owner_id.empty()}).FindSignature(name);
  auto seen = call.reader.FindSignature(name);
  if (meant && seen && seen->signature_id == meant->signature_id) return seen;
  Refuse("the study's signature \"{}\" is not in its owner's library any more, or is not shared with your lab", name);
}

void TakeSignaturesFromLibrary(const Call& call, store::Trial& trial) {
  store::Reader reader(call.reader.connection());
  for (size_t i = 0; i < trial.seats.size(); ++i) {
    model::Seat& seat = trial.game.seats[i];
    store::SeatInfo& info = trial.seats[i];
    if (!seat.player || seat.signature || info.signature_name.empty()) continue;
    const auto entry = FindForTrial(call, trial, info.signature_name);
    if (!entry) {
      Refuse("\"{}\" is neither a file nor a signature in the library. `mirrorlab signature list` shows the library.",
             info.signature_name);
    }
    seat.signature = reader.LoadSignature(entry->signature_id);
    info.signature_name = entry->name;
    info.participant = entry->participant;
    if (reader.HasTrial(entry->trial_id)) trial.synthetic |= reader.ListTrials({.ids = {entry->trial_id}})[0].synthetic;
  }
}

/// Gives each human a station, and checks it against the participants that the stations have so far.
void SeatStations(store::Trial& trial, std::map<int, std::string>& participants) {
  std::set<int> taken;
  for (int i = 0; i < std::ssize(trial.seats); ++i) {
    store::SeatInfo& seat = trial.seats[i];
    seat.station = trial.game.seats[i].player ? 0 : seat.station == 0 ? i + 1 : seat.station;
    if (seat.station == 0) continue;
    if (!taken.insert(seat.station).second ||
        participants.emplace(seat.station, seat.participant).first->second != seat.participant) {
      Refuse("trial {}: station {} must have one seat in a trial, and one participant throughout", trial.number,
             seat.station);
    }
  }
  if (taken.empty()) participants[store::kWatcherSeat];
}

/// Replaces the candidates' names with their ids.
void ListCandidates(const Call& call, store::Trial& trial) {
  v1::Script script = wire::ScriptOf(trial);
  for (v1::SignatureChoice& choice : *script.mutable_choices()) {
    std::set<std::string> names(choice.candidates().begin(), choice.candidates().end());
    choice.clear_candidates();
    if (choice.rule() == v1::SIGNATURE_RULE_OWN_SOLO) continue;
    for (const std::string& name : names) {
      const auto entry = FindForTrial(call, trial, name);
      if (!entry) Refuse("the candidate \"{}\" is not a signature in the library", name);
      choice.add_candidates(entry->signature_id);
    }
    // The admin sees every lab's signatures, but draws only on those that any other lab could.
    store::Reader library(call.reader.connection(), {.lab_id = trial.lab_id, .sees_all = false});
    for (const auto& entry : names.empty() ? library.ListSignatures() : std::vector<store::NamedSignature>()) {
      const bool own = !entry.participant.empty() &&
                       std::ranges::count(trial.seats, entry.participant, &store::SeatInfo::participant) > 0;
      if (!own) choice.add_candidates(entry.signature_id);
    }
    if (choice.candidates().empty())
      Refuse("choosing by similarity needs other people's signatures, and the library has none");
  }
  wire::SetScript(trial, script);
}

}  // namespace

v1::CreateSessionResponse Handle(const Call& call, const v1::CreateSessionRequest& request) {
  return CreateSession(call, request, {});
}

v1::CreateSessionResponse CreateSession(const Call& call, const v1::CreateSessionRequest& request,
                                        const StudyStamp& study) {
  if (request.trials().empty() || request.trials_size() > kMostTrials) {
    Refuse("a session has from 1 to {} trials, not {}", kMostTrials, request.trials_size());
  }
  CheckLabel("the dyad's name", request.dyad());
  store::Session session{.id = fmt::format("{}-{}", call.server.name, NewId()),
                         .created_at = UtcText(UnixNs()),
                         .options = OptionsIn(request)};
  v1::CreateSessionResponse response;
  response.set_session_id(session.id);
  std::map<int, std::string> participants;
  for (const v1::TrialSettings& settings : request.trials()) {
    store::Trial& trial = session.trials.emplace_back(store::TrialProgress{wire::TrialWith(settings)}).trial;
    trial.id = NewId();
    trial.session_id = session.id;
    trial.place = trial.number = static_cast<int>(session.trials.size());
    trial.dyad = request.dyad();
    trial.synthetic = request.synthetic();
    trial.lab_id = call.caller.lab_id;
    trial.study_id = study.study_id;
    trial.study_version = study.version;
    if (!trials::HasVirtualPlayer(trial)) trial.game.period_ns = kPeriodWithoutPlayersNs;
    if (request.headless() && !settings.script().questions().empty())
      Refuse("a headless session has no display to ask questions on");
    SeatStations(trial, participants);
    ListCandidates(call, trial);
    TakeSignaturesFromLibrary(call, trial);
    CheckLiveTrial(trial);
    response.add_trial_ids(trial.id);
  }
  const bool watched = participants.size() == 1 && participants.contains(store::kWatcherSeat);
  if (!watched && (participants.begin()->first != 1 || participants.rbegin()->first != std::ssize(participants))) {
    Refuse("stations are numbered from 1 without a gap, and either every trial has a human or none has");
  }

  std::map<int, std::string> code_hashes;
  for (const auto& [station, participant] : participants) {
    const v1::InviteResponse invited = NewInvitation(call.server);
    code_hashes[station] = Hash(invited.join_code());
    watched ? response.set_watch_code(invited.join_code()) : response.add_join_codes(invited.join_code());
    response.add_invitations(invited.invitation());
    response.set_codes_expire_at(invited.expires_at());
  }
  call.server.registry.Create(std::move(session),
                              [code_hashes, id = response.session_id(), expires_at = response.codes_expire_at(),
                               also = study.also, caller = call.caller](store::Writer& writer) {
                                for (const auto& [station, hash] : code_hashes)
                                  store::AddJoinCode(writer, hash, id, station, expires_at);
                                Audit(writer, caller, "create session", id);
                                if (also) also(writer, id);
                              });
  return response;
}

}  // namespace mirrorlab::server
