#include "server/session/casting.h"

#include "common/analysis/distribution.h"
#include "common/base/errors.h"
#include "common/store/sessions.h"
#include "common/wire/stored/trials.h"

namespace mirrorlab::server {
namespace {

/// The library's entries from a station's complete solos in the session, in the plan's order. Of a repeated solo only
/// the last attempt that gave one counts.
std::vector<store::NamedSignature> SolosOf(store::Reader& reader, const std::string& session_id, int station) {
  std::map<int, store::NamedSignature> by_place;
  for (const store::Trial& solo : reader.ListTrials({.session_id = session_id, .kind = store::TrialKind::kSolo})) {
    if (solo.practice || solo.seats[0].station != station) continue;
    store::Query row =
        reader.connection().Select("SELECT name, signature_id FROM signatures WHERE trial_id = ?", solo.id);
    if (row.Next())
      by_place[solo.place] = {.name = row.Text(0),
                              .signature_id = row.Text(1),
                              .participant = solo.seats[0].participant,
                              .trial_id = solo.id};
  }
  if (by_place.empty()) Refuse("seat {} has played no solo that gave a signature", station);
  std::vector<store::NamedSignature> solos;
  solos.reserve(by_place.size());
  for (auto& [place, entry] : by_place) solos.push_back(std::move(entry));
  return solos;
}

store::NamedSignature Choose(store::Reader& reader, const store::Trial& trial, const v1::SignatureChoice& choice) {
  const std::vector<store::NamedSignature> solos =
      SolosOf(reader, trial.session_id, static_cast<int>(choice.station()));
  if (choice.rule() == v1::SIGNATURE_RULE_OWN_SOLO) return solos.back();

  std::vector<double> pooled;
  for (const store::NamedSignature& solo : solos) {
    const auto signature = reader.LoadSignature(solo.signature_id);
    pooled.insert(pooled.end(), signature->v_per_s().begin(), signature->v_per_s().end());
  }
  const analysis::Distribution own = analysis::Distribution(pooled);
  const double sign = choice.rule() == v1::SIGNATURE_RULE_MOST_SIMILAR ? 1 : -1;
  std::multimap<double, store::NamedSignature> ranked;
  store::Reader from_lab(reader.connection(), {.lab_id = trial.lab_id});
  for (const std::string& id : choice.candidates()) {
    // Several labs may have the same trace. Only one that this lab could have drawn on gives it its name.
    store::Query row = reader.connection().Select(
        "SELECT lab_id, name FROM signatures s WHERE signature_id = ?1 AND (lab_id = ?2 OR ?2 = '' OR lab_id IN "
        "(SELECT lab_id FROM studies WHERE id = ?3 UNION SELECT owner_id FROM signature_shares h WHERE h.name = s.name "
        "AND h.lab_id = ?2)) ORDER BY lab_id != ?2, created_at",
        id, trial.lab_id, trial.study_id);
    const auto entry = row.Next() ? from_lab.FindSignatureOf(row.Text(0), row.Text(1)) : std::nullopt;
    if (!entry) continue;  // Its participant has been erased, or it is shared no longer.
    const double emd = analysis::Emd(own, analysis::Distribution(reader.LoadSignature(id)->v_per_s()));
    ranked.emplace(sign * emd, *entry);
  }
  if (ranked.empty()) Refuse("none of the candidate signatures is left in the library");
  return ranked.begin()->second;
}

}  // namespace

Casting CastSignatures(store::Writer& writer, const std::string& trial_id) try {
  store::Reader& reader = writer.reader();
  store::Trial trial = reader.LoadTrial(trial_id);
  const v1::Script script = wire::ScriptOf(trial);
  std::map<uint32_t, store::NamedSignature> chosen;
  for (const v1::SignatureChoice& choice : script.choices()) chosen[choice.seat()] = Choose(reader, trial, choice);
  for (const auto& [seat, entry] : chosen) {
    writer.connection().Run(
        "UPDATE seat_rows SET signature_id = ?, signature_name = ?, participant = ? WHERE trial = ? AND seat = ?",
        entry.signature_id, entry.name, entry.participant, reader.KeyOf(trial_id), seat);
    if (reader.HasTrial(entry.trial_id) && reader.ListTrials({.ids = {entry.trial_id}})[0].synthetic) {
      store::MarkSynthetic(writer, trial_id);
    }
  }
  return {reader.LoadTrial(trial_id)};
} catch (const std::invalid_argument& error) {
  return {.failure = fmt::format("no signature could be chosen: {}", error.what())};
}

}  // namespace mirrorlab::server
