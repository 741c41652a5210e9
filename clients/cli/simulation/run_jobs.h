#pragma once

#include <cstddef>
#include <functional>
#include <string>

#include "common/experiments/batch.h"

namespace mirrorlab::cli {

/// experiments::RunBatch with a progress bar, until Ctrl-C. Then writes the table of results to `out`, unless that
/// is empty. All jobs have `seats` seats.
/// @throws std::runtime_error if it was stopped, or if a trial could not be solved.
experiments::BatchResult RunJobs(store::Writer& writer, size_t count, size_t seats,
                                 const std::function<experiments::Job(size_t)>& job_at, int threads,
                                 const std::string& out);

}  // namespace mirrorlab::cli
