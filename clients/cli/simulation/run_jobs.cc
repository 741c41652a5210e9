#include "clients/cli/simulation/run_jobs.h"

#include <filesystem>
#include <optional>

#include "clients/cli/simulation/progress_bar.h"
#include "common/base/errors.h"
#include "common/base/platform.h"
#include "common/experiments/results_table.h"

namespace mirrorlab::cli {
namespace {

void ReportUnsolved(store::Reader& reader, const std::vector<std::string>& trial_ids) {
  size_t unsolved = 0;
  std::string first;
  for (const std::string& id : trial_ids) {
    for (const store::Trial& trial : reader.ListTrials({.ids = {id}, .status = store::TrialStatus::kAborted})) {
      if (unsolved++ == 0) first = fmt::format("number {}: {}", trial.number, trial.reason);
    }
  }
  if (unsolved > 0) Fail("{} of {} trials are stored as aborted; the first is {}", unsolved, trial_ids.size(), first);
}

}  // namespace

experiments::BatchResult RunJobs(store::Writer& writer, size_t count, size_t seats,
                                 const std::function<experiments::Job(size_t)>& job_at, int threads,
                                 const std::string& out) {
  if (std::error_code missing; std::filesystem::equivalent(out, writer.connection().file(), missing)) {
    Refuse("--out would replace the database; choose another file");
  }
  CatchStopSignals();
  std::optional<formats::AtomicFile> table;  // Opened first, so that a bad path costs no simulations.
  if (!out.empty()) table.emplace(out);
  experiments::BatchResult result;
  {
    ProgressBar bar(count, "trials");
    result =
        experiments::RunBatch(writer, count, job_at, {threads, &StopRequested, [&](size_t done) { bar.Show(done); }});
  }
  if (result.stopped) {
    Fail("stopped with {} of {} trials stored; the same command goes on from there",
         result.simulated + result.already_stored, count);
  }
  if (table) {
    experiments::WriteResults(writer.reader(), result.trial_ids, seats, job_at, *table);
    table->Commit();
  }
  ReportUnsolved(writer.reader(), result.trial_ids);
  return result;
}

}  // namespace mirrorlab::cli
