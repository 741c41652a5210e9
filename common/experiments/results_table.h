#pragma once

#include <string>
#include <vector>

#include "common/experiments/batch.h"
#include "common/formats/atomic_file.h"

namespace mirrorlab::experiments {

/// Writes a tidy table of stored jobs as CSV: a row for each, with its settings and its metrics. The columns depend
/// only on the number of seats, so the tables of a sweep's shards can be joined.
void WriteResults(store::Reader& reader, const std::vector<std::string>& trial_ids, size_t seats,
                  const std::function<Job(size_t)>& job_at, formats::AtomicFile& out);

}  // namespace mirrorlab::experiments
