#include "common/experiments/dyad.h"

#include <algorithm>
#include <memory>
#include <set>
#include <stdexcept>
#include <utility>

#include "common/analysis/signature.h"
#include "common/base/errors.h"
#include "common/trials/analyzer.h"
#include "common/trials/motion.h"

namespace mirrorlab::experiments {
namespace {

bool IsHumanSolo(const store::Trial& trial) { return trial.seats.size() == 1 && !trials::HasVirtualPlayer(trial); }

bool IsJoint(const store::Trial& trial, bool simulated) {
  if (trial.kind != store::TrialKind::kJoint || trial.seats.size() != 2 || trials::HasErasedSeat(trial)) return false;
  if (simulated) return trial.game.seats[0].player && trial.game.seats[1].player;
  return trial.origin != store::TrialOrigin::kSimulated && !trials::HasVirtualPlayer(trial);
}

std::vector<std::string> PeopleOf(const std::string& dyad, const std::vector<store::Trial>& trials) {
  std::vector<std::string> people;
  for (const bool joint : {true, false}) {
    for (const store::Trial& trial : trials) {
      if (!(joint ? IsJoint(trial, false) : IsHumanSolo(trial))) continue;
      for (const store::SeatInfo& seat : trial.seats) {
        if (!seat.participant.empty() && std::ranges::count(people, seat.participant) == 0) {
          people.push_back(seat.participant);
        }
      }
    }
  }
  if (people.size() > 2) {
    Refuse("dyad {} has more than two participants: {}, {} and {}", dyad, people[0], people[1], people[2]);
  }
  return people;
}

/// The library's signature from this solo, which keeps a file's own velocities, or else one made from its samples.
Source SoloSource(store::Reader& reader, const store::Trial& solo, const std::vector<store::NamedSignature>& library) {
  Source source{.name = solo.id, .participant = solo.seats[0].participant, .synthetic = solo.synthetic};
  const auto named = std::ranges::find(library, solo.id, &store::NamedSignature::trial_id);
  if (named != library.end()) {
    source.name = named->name;
    if (!solo.lab_id.empty()) source.participant = named->participant;
    source.signature = reader.LoadSignature(named->signature_id);
  } else {
    source.signature = std::make_shared<const model::Signature>(
        analysis::SignatureOf(trials::Cropped(reader.Samples(solo.id, 1), solo.game.duration_ns)));
  }
  return source;
}

void AddSolos(store::Reader& reader, const store::Trial& of_dyad, const std::string& participant, int person,
              Dyad& dyad) {
  std::vector<store::Trial> solos = reader.ListTrials({.participant = participant,
                                                       .kind = store::TrialKind::kSolo,
                                                       .status = store::TrialStatus::kComplete,
                                                       .lab_id = of_dyad.lab_id});
  std::erase_if(solos, [](const store::Trial& solo) { return !IsHumanSolo(solo); });
  if (std::ranges::count(solos, of_dyad.dyad, &store::Trial::dyad) > 0) {
    std::erase_if(solos, [&](const store::Trial& solo) { return solo.dyad != of_dyad.dyad; });
  }
  const std::vector<store::NamedSignature> library = reader.ListSignatures();
  for (const store::Trial& solo : solos) {
    try {
      dyad.solos[person].push_back(SoloSource(reader, solo, library));
    } catch (const std::invalid_argument& error) {
      dyad.warnings.push_back(fmt::format("solo {} of {} is left out: {}", solo.id, participant, error.what()));
    }
  }
}

bool IsPlayed(const store::Trial& trial) { return IsJoint(trial, false) || IsHumanSolo(trial); }

/// A lab's dyad is called LAB/NAME, or just NAME while no other lab has one so named.
std::vector<store::Trial> TrialsOfDyad(store::Reader& reader, const std::string& name) {
  std::vector<store::Trial> listed = reader.ListTrials({.dyad = name, .status = store::TrialStatus::kComplete});
  for (size_t slash = name.find('/'); slash < name.size() - 1; slash = name.find('/', slash + 1)) {
    const auto of_lab = reader.ListTrials(
        {.dyad = name.substr(slash + 1), .status = store::TrialStatus::kComplete, .lab_id = name.substr(0, slash)});
    listed.insert(listed.end(), of_lab.begin(), of_lab.end());
  }
  std::set<std::string> labs;
  for (const store::Trial& trial : listed) {
    if (IsPlayed(trial)) labs.insert(trial.lab_id);
  }
  if (labs.size() > 1 && labs.contains("")) {
    std::erase_if(listed, [](const store::Trial& trial) { return !trial.lab_id.empty(); });
  } else if (labs.size() > 1) {
    Refuse("several labs have a dyad {0}. Name one, as LAB/{0}.", name);
  }
  return listed;
}

}  // namespace

std::vector<std::string> ListDyads(store::Reader& reader) {
  std::vector<std::string> names;
  store::Query row = reader.connection().Select(
      "SELECT iif(lab_id = '', dyad, coalesce((SELECT name FROM labs l WHERE l.id = lab_id), lab_id) || '/' || dyad) "
      "AS named "
      "FROM trials WHERE dyad != '' GROUP BY named ORDER BY min(key)");
  while (row.Next()) names.push_back(row.Text(0));
  return names;
}

Dyad LoadDyad(store::Reader& reader, const std::string& name, bool simulated) {
  Dyad dyad{name};
  const std::vector<store::Trial> listed = TrialsOfDyad(reader, name);
  const std::vector<std::string> people = simulated ? std::vector<std::string>{} : PeopleOf(name, listed);
  for (int person = 0; person < std::ssize(people); ++person)
    AddSolos(reader, *std::ranges::find_if(listed, IsPlayed), people[person], person, dyad);

  std::set<std::pair<int, std::string>> known_signatures;
  for (const store::Trial& entry : listed) {
    if (!IsJoint(entry, simulated)) continue;
    const store::Trial trial = reader.LoadTrial(entry.id);
    std::vector<analysis::Movement> movements = trials::Movements(reader, trial);
    if (people.size() == 2 && trial.seats[0].participant == people[1]) std::swap(movements[0], movements[1]);
    dyad.joints.push_back({trial.id, std::move(movements)});
    for (int person = 0; simulated && person < 2; ++person) {
      const store::SeatInfo& seat = trial.seats[person];
      const auto& signature = trial.game.seats[person].signature;
      if (!signature || !known_signatures.emplace(person, seat.signature_id).second) continue;
      dyad.solos[person].push_back({seat.signature_name, seat.participant, trial.synthetic, signature});
    }
  }
  return dyad;
}

std::string WhyIncomplete(const Dyad& dyad) {
  if (!dyad.solos[0].empty() && !dyad.solos[1].empty()) return "";
  return fmt::format("dyad {} needs a complete solo from each of two participants, but has {} and {}", dyad.name,
                     dyad.solos[0].size(), dyad.solos[1].size());
}

std::vector<Setting> Pairings(const Dyad& dyad, const Setting& common) {
  std::vector<Setting> settings;
  for (const Source& first : dyad.solos[0]) {
    for (const Source& second : dyad.solos[1]) settings.emplace_back(common).sources = {first, second};
  }
  return settings;
}

std::array<analysis::OwnSignature, 2> PooledSignatures(const Dyad& dyad) {
  std::array<analysis::OwnSignature, 2> pooled;
  for (int person = 0; person < 2; ++person) {
    std::vector<double> v_per_s;
    for (const Source& solo : dyad.solos[person]) {
      const analysis::OwnSignature own = trials::OwnSignatureOf(*solo.signature, solo.name);
      v_per_s.insert(v_per_s.end(), own.velocities->sorted().begin(), own.velocities->sorted().end());
    }
    pooled[person] = {std::make_shared<const analysis::Distribution>(std::move(v_per_s)), "the pooled solos"};
  }
  return pooled;
}

}  // namespace mirrorlab::experiments
