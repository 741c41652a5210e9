#include "common/experiments/results_table.h"

#include <algorithm>

#include "common/analysis/metrics.h"
#include "common/base/errors.h"
#include "common/base/units.h"
#include "common/formats/csv_writer.h"
#include "common/model/presets.h"

namespace mirrorlab::experiments {
namespace {

/// Every law's parameters, so that all sweeps' tables have the same columns.
const std::vector<std::string>& ParameterColumns() {
  static const std::vector<std::string> columns = [] {
    std::vector<std::string> names{"theta_p", "theta_sigma", "theta_v", "eta", "alpha",
                                   "beta",    "gamma",       "omega",   "a",   "b"};
    for (const model::Preset& preset : model::Presets()) {
      for (const auto& parameter : preset.player(0).parameters) {
        if (std::ranges::count(names, parameter.first) == 0) names.push_back(parameter.first);
      }
    }
    return names;
  }();
  return columns;
}

void WriteResultsHeader(formats::CsvWriter& csv, size_t seats) {
  for (const char* name :
       {"number", "trial_id", "experiment", "dyad", "status", "synthetic", "period_s", "duration_s", "topology"}) {
    csv.Text(name);
  }
  for (size_t seat = 1; seat <= seats; ++seat) {
    csv.Text(fmt::format("source_{}", seat)).Text(fmt::format("player_{}", seat));
    for (const std::string& name : ParameterColumns()) csv.Text(fmt::format("{}_{}", name, seat));
  }
  for (const analysis::MetricInfo& metric : analysis::kMetrics) csv.Text(metric.name);
  csv.Text("reason").EndRow();
}

}  // namespace

void WriteResults(store::Reader& reader, const std::vector<std::string>& trial_ids, size_t seats,
                  const std::function<Job(size_t)>& job_at, formats::AtomicFile& out) {
  formats::CsvWriter csv(out);
  WriteResultsHeader(csv, seats);
  for (size_t i = 0; i < trial_ids.size(); ++i) {
    const Job job = job_at(i);
    const store::Trial trial = reader.ListTrials({.ids = {trial_ids[i]}}).at(0);
    csv.Integer(job.number).Text(trial.id).Text(trial.experiment).Text(trial.dyad).Text(store::Name(trial.status));
    csv.Integer(trial.synthetic).Number(ToSeconds(trial.game.period_ns)).Number(ToSeconds(trial.game.duration_ns));
    csv.Text(job.setting.topology);
    for (size_t seat = 0; seat < seats; ++seat) {
      csv.Text(job.setting.sources[seat].name);
      const auto& player = trial.game.seats[seat].player;
      csv.Text(player ? player->law : "human");
      for (const std::string& name : ParameterColumns()) {
        player && player->parameters.contains(name) ? csv.Number(player->parameters.at(name)) : csv.Missing();
      }
    }
    std::string reason = trial.reason;
    for (const store::Analysis::Metric& metric : StoredMetrics(reader, trial.id)) {
      csv.Number(metric.value);
      if (!metric.value && reason.empty()) reason = metric.name + ": " + metric.reason;
    }
    csv.Text(reason).EndRow();
  }
}

}  // namespace mirrorlab::experiments
