#include "common/experiments/comparison.h"

#include <map>

#include "common/experiments/batch.h"

namespace mirrorlab::experiments {

Comparison Compare(store::Reader& reader, const Dyad& dyad, const std::vector<std::string>& trial_ids) {
  Comparison comparison{{{"rms_position_error"},
                         {"between_signatures_emd"},
                         {"velocity_emd"},
                         {"signature_emd_1"},
                         {"signature_emd_2"},
                         {"phase_mean_rad"},
                         {"phase_locking"},
                         {"lag_s"}}};
  for (const std::string& id : trial_ids) {
    std::map<std::string, double> values;
    for (const store::Analysis::Metric& metric : StoredMetrics(reader, id)) {
      if (metric.value) values[metric.name] = *metric.value;
    }
    for (Comparison::Row& row : comparison.rows) {
      if (values.contains(row.metric)) row.simulated.push_back(values[row.metric]);
    }
    if (values.contains("velocity_emd") && values["velocity_emd"] < values["between_signatures_emd"]) {
      ++comparison.approached;
    }
  }
  const auto pooled = PooledSignatures(dyad);
  for (const Dyad::Joint& joint : dyad.joints) {
    const analysis::Measurement measurement = analysis::Measure(joint.movements, {}, pooled);
    for (Comparison::Row& row : comparison.rows) {
      if (const auto value = measurement.Find(row.metric).value) row.human.push_back(*value);
    }
  }
  return comparison;
}

}  // namespace mirrorlab::experiments
