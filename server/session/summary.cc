#include "server/session/summary.h"

#include <spdlog/spdlog.h>

#include "common/analysis/signature.h"
#include "common/trials/quality.h"

namespace mirrorlab::server {
namespace {

void AddSoloSignature(store::Writer& writer, const store::Trial& trial) {
  if (writer.connection().Integer("SELECT 1 FROM signatures WHERE trial_id = ?", trial.id)) return;
  const std::string& participant = trial.seats.front().participant;
  std::string name;
  for (int number = 1; name.empty() || writer.reader().FindSignatureOf(trial.lab_id, name); ++number) {
    name = fmt::format("{}{}solo-{}", participant, participant.empty() ? "" : "-", number);
  }
  try {
    writer.AddSignature({.name = name, .participant = participant, .trial_id = trial.id, .lab_id = trial.lab_id},
                        analysis::SignatureOf(writer.reader().Samples(trial.id, 1)));
  } catch (const std::invalid_argument& error) {
    writer.SetStatus(trial.id, trial.status, fmt::format("it gives no signature: {}", error.what()));
  }
}

}  // namespace

void SummariseTrial(store::Writer& writer, const std::string& trial_id) {
  try {
    const store::Trial trial = writer.reader().LoadTrial(trial_id);
    if (trial.kind == store::TrialKind::kSolo && trial.status == store::TrialStatus::kComplete && !trial.practice) {
      AddSoloSignature(writer, trial);
    }
    int seat = 0;
    for (const auto& quality : trials::MeasureQuality(writer.reader(), trial)) {
      if (!trial.seats[seat++].erased) writer.SetQuality(trial_id, seat, quality);
    }
  } catch (const store::DiskError&) {
    throw;
  } catch (const std::exception& error) {
    spdlog::error("trial {} is stored, but its quality could not be worked out: {}", trial_id, error.what());
  }
}

}  // namespace mirrorlab::server
