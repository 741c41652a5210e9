#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "common/experiments/simulation.h"
#include "common/store/writer.h"

namespace mirrorlab::experiments {

/// One simulated trial to store.
struct Job {
  std::string experiment;
  std::string dyad;
  int number = 1;
  Setting setting;
};

struct BatchOptions {
  int threads = 0;                                    ///< 0: one for each core.
  std::function<bool()> stop = [] { return false; };  ///< Asked often, from any thread.
  std::function<void(size_t done)> progress = [](size_t) {};
};

struct BatchResult {
  std::vector<std::string> trial_ids;  ///< In the order of the jobs. All are stored unless it was stopped.
  size_t simulated = 0;
  size_t already_stored = 0;
  bool stopped = false;
};

/// Simulates, measures and stores the jobs that the database lacks. A trial's id is a hash of its experiment, its
/// dyad, its settings and its sources' samples, and each is stored whole or not at all. So running again resumes, and
/// threads change nothing. A trial with a step that cannot be solved is stored as aborted, with the reason.
BatchResult RunBatch(store::Writer& writer, size_t count, const std::function<Job(size_t)>& job_at,
                     const BatchOptions& options);

/// The metrics that RunBatch stored with a trial, in the order of analysis::kMetrics.
std::vector<store::Analysis::Metric> StoredMetrics(store::Reader& reader, const std::string& trial_id);

}  // namespace mirrorlab::experiments
