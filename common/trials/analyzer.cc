#include "common/trials/analyzer.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "common/analysis/velocity.h"
#include "common/base/errors.h"
#include "common/base/units.h"
#include "common/trials/motion.h"

namespace mirrorlab::trials {
namespace {

constexpr size_t kMostKnownSignatures = 64;

std::vector<int> SeatsToMeasure(const AnalysisOptions& options, size_t seat_count) {
  if (options.seats) return {options.seats->begin(), options.seats->end()};
  return seat_count > 1 ? std::vector{1, 2} : std::vector{1};
}

std::optional<int> AbsentSeat(const std::vector<int>& seats, size_t seat_count) {
  for (const int seat : seats) {
    if (seat < 1 || std::cmp_greater(seat, seat_count)) return seat;
  }
  return std::nullopt;
}

void MeasureSeats(std::vector<analysis::Movement> movements, const AnalysisOptions& options, AnalyzedTrial& result) {
  std::vector<analysis::Movement> chosen;
  chosen.reserve(result.seats.size());
  for (const int seat : result.seats) chosen.push_back(std::move(movements[seat - 1]));
  result.measurement = analysis::Measure(chosen, options.metrics, result.signatures);
}

void RequireNotErased(const store::Trial& trial, const std::vector<int>& seats, bool as_seen) {
  for (const int seat : seats) {
    const bool human = !trial.game.seats[seat - 1].player;
    if (human && trial.seats[seat - 1].erased) Refuse("seat {}'s participant was erased", seat);
    if (!human && !as_seen && HasErasedSeat(trial)) {
      Refuse(
          "a seat's signature or participant was erased, so the virtual player's motion cannot be worked out; "
          "--as-seen measures what a display drew");
    }
  }
}

void ValidateOptions(const AnalysisOptions& options) {
  analysis::Validate(options.metrics);
  if (options.seats && (*options.seats)[0] == (*options.seats)[1]) {
    Refuse("seat {} cannot be both players; name two different seats", (*options.seats)[0]);
  }
}

analysis::OwnSignature SignatureFromVelocities(std::vector<double> v_per_s, std::string source) {
  return {std::make_shared<const analysis::Distribution>(std::move(v_per_s)), std::move(source)};
}

}  // namespace

analysis::OwnSignature OwnSignatureOf(const model::Signature& signature, std::string source) {
  const double duration_s = signature.t_s().back() - signature.t_s().front();
  std::vector<double> v_per_s(static_cast<size_t>(duration_s / analysis::kIntervalS + 1e-6) + 1);
  for (size_t k = 0; k < v_per_s.size(); ++k) {
    v_per_s[k] = signature.At(std::min(static_cast<double>(k) * analysis::kIntervalS, duration_s));
  }
  return SignatureFromVelocities(std::move(v_per_s), std::move(source));
}

analysis::OwnSignature OwnSignatureOf(const analysis::Movement& solo, std::string source) {
  const analysis::Series positions = analysis::Resample(solo);
  if (const std::string reason = analysis::WhyNoSignature(positions); !reason.empty()) {
    Refuse("{} makes no signature, being {}", source, reason);
  }
  return {std::make_shared<const analysis::Distribution>(analysis::VelocityDistribution(positions)), std::move(source)};
}

std::vector<analysis::Metric> AnalyzedTrial::Metrics() const {
  std::vector<analysis::Metric> all = measurement.metrics;
  all.insert(all.end(), group.metrics.begin(), group.metrics.end());
  return all;
}

AnalyzedTrial AnalyzeRecording(const std::string& name, bool synthetic, std::vector<analysis::Movement> movements,
                               const AnalysisOptions& options) {
  GroupAnalyzer groups(options.group);
  return AnalyzeRecording(name, synthetic, std::move(movements), options, groups, [](const auto& /*take*/) {});
}

AnalyzedTrial AnalyzeRecording(const std::string& name, bool synthetic, std::vector<analysis::Movement> movements,
                               const AnalysisOptions& options, GroupAnalyzer& groups,
                               const GroupAnalyzer::Others& others) {
  ValidateOptions(options);
  AnalyzedTrial result{.seats = SeatsToMeasure(options, movements.size()), .stored = false};
  std::vector<int> named = result.seats;
  for (const auto& [seat, signature] : options.own_signatures) named.push_back(seat);
  named.insert(named.end(), options.group.seats.begin(), options.group.seats.end());
  if (const auto seat = AbsentSeat(named, movements.size())) {
    Refuse("{} has no seat {}: it holds the positions of {}", name, *seat, movements.size());
  }
  store::Trial& trial = result.trial;
  trial.id = name;
  trial.kind = movements.size() > 1 ? store::TrialKind::kJoint : store::TrialKind::kSolo;
  trial.origin = store::TrialOrigin::kImported;
  trial.status = store::TrialStatus::kComplete;
  trial.synthetic = synthetic;
  trial.seats.resize(movements.size());
  trial.game.seats.resize(movements.size());
  for (const int seat : result.seats) {
    const auto given = options.own_signatures.find(seat);
    result.signatures.push_back(given == options.own_signatures.end() ? analysis::OwnSignature{} : given->second);
  }
  try {
    result.group = groups.Measure(movements, std::to_string(movements.size()), others);
    MeasureSeats(std::move(movements), options, result);
  } catch (const std::invalid_argument& error) {
    Refuse("{}: {}", name, error.what());
  }
  return result;
}

Analyzer::Analyzer(store::Reader& reader, AnalysisOptions options)
    : reader_(reader), options_(std::move(options)), groups_(options_.group) {
  ValidateOptions(options_);
}

AnalyzedTrial Analyzer::Analyze(const std::string& trial_id) {
  AnalyzedTrial result{.trial = reader_.LoadTrial(trial_id)};
  const store::Trial& trial = result.trial;
  const std::vector<int> seats = SeatsToMeasure(options_, trial.seats.size());
  if (const auto seat = AbsentSeat(seats, trial.seats.size())) {
    result.measurement = analysis::Unmeasured(fmt::format("the trial has no seat {}", *seat));
    result.group = analysis::UnmeasuredGroup(result.measurement.metrics[0].reason);
    return result;
  }
  result.seats = seats;
  for (const int seat : seats) result.signatures.push_back(SignatureFor(trial, seat));

  try {
    std::vector<analysis::Movement> movements = MovementsOf(trial);
    if (options_.as_seen && movements.front().empty()) Refuse("no frames are stored for seat {}", *options_.as_seen);
    result.group = GroupOf(trial, movements);
    RequireNotErased(trial, seats, options_.as_seen.has_value());
    MeasureSeats(std::move(movements), options_, result);
  } catch (const store::DiskError&) {
    throw;
  } catch (const std::exception& error) {  // One bad trial must not cost a table its other rows.
    result.measurement = analysis::Unmeasured(error.what());
    if (result.group.members.seats.empty()) result.group = analysis::UnmeasuredGroup(error.what());
  }
  return result;
}

std::vector<analysis::Movement> Analyzer::MovementsOf(const store::Trial& trial) {
  return options_.as_seen ? MovementsAsSeen(reader_, trial, *options_.as_seen) : Movements(reader_, trial);
}

analysis::Group Analyzer::GroupOf(const store::Trial& trial, std::vector<analysis::Movement> movements) {
  // After an erasure a virtual player is known only at its boundaries.
  for (size_t index = 0; index < movements.size() && HasErasedSeat(trial); ++index) {
    if (trial.game.seats[index].player ? !options_.as_seen : trial.seats[index].erased) movements[index].clear();
  }
  return groups_.Measure(movements, Likeness(trial), [&](const auto& take) {
    for (const std::string& id : TrialsLike(reader_, trial)) {
      try {
        if (!take(MovementsOf(reader_.LoadTrial(id)))) return;
      } catch (const store::DiskError&) {
        throw;
      } catch (const std::exception&) {  // A damaged trial lends no seats. Its own analysis says what is wrong.
      }
    }
  });
}

analysis::OwnSignature Analyzer::SignatureFor(const store::Trial& trial, int seat) {
  if (options_.own_signatures.contains(seat)) return options_.own_signatures.at(seat);
  const store::SeatInfo& info = trial.seats[seat - 1];
  const model::Seat& settings = trial.game.seats[seat - 1];
  if (settings.signature) {
    return OwnSignatureOf(*settings.signature, info.signature_name.empty() ? info.signature_id : info.signature_name);
  }
  if (settings.player) return {nullptr, fmt::format("the virtual player in seat {} has no signature", seat)};
  if (trial.kind == store::TrialKind::kSolo) return {nullptr, "a solo is itself part of the signature"};
  if (info.participant.empty()) return {nullptr, fmt::format("seat {} has no participant to find solos by", seat)};

  const std::string key = fmt::format("{:d}{}/{}", trial.synthetic, trial.lab_id, info.participant);
  if (known_.contains(key)) return known_.at(key);
  if (known_.size() >= kMostKnownSignatures) known_.clear();
  return known_[key] = PoolSolos(trial.lab_id, info.participant, trial.synthetic);
}

analysis::OwnSignature Analyzer::PoolSolos(const std::string& lab_id, const std::string& participant,
                                           bool with_synthetic) {
  std::vector<double> v_per_s;
  int solos = 0;
  for (const store::Trial& solo : reader_.ListTrials({.participant = participant,
                                  .kind = store::TrialKind::kSolo,
                                  .status = store::TrialStatus::kComplete,
                                  .lab_id = lab_id})) {
    if (HasVirtualPlayer(solo) || solo.practice || (solo.synthetic && !with_synthetic)) continue;
    const analysis::Series positions = analysis::Resample(Cropped(reader_.Samples(solo.id, 1), solo.game.duration_ns));
    if (!analysis::WhyNoSignature(positions).empty()) continue;
    const std::vector<double> velocities = analysis::TrackedValues(analysis::Velocity(positions));
    v_per_s.insert(v_per_s.end(), velocities.begin(), velocities.end());
    ++solos;
  }
  if (solos == 0) return {nullptr, fmt::format("participant {} has no usable complete solo", participant)};
  return SignatureFromVelocities(std::move(v_per_s),
                                 fmt::format("{} solo{} of {}", solos, solos == 1 ? "" : "s", participant));
}

}  // namespace mirrorlab::trials
