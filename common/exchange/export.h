#pragma once

#include <filesystem>
#include <stdexcept>
#include <string>

#include "common/store/reader.h"

namespace mirrorlab::exchange {

/// No trial matches, or none has the kind of data that was asked for.
struct NothingToExport : std::invalid_argument {
  using std::invalid_argument::invalid_argument;
};

struct ExportOptions {
  std::string format = "csv";  ///< csv, samples, frames, pairs, synchrony, mat or bids; docs/files.md describes them.
  /// For `samples`, the only seat to write; for `frames`, the seat whose display drew them.
  /// 0 means every seat's samples, and the first human's frames, or the watcher's where there is no human.
  int seat = 0;
};

/// Writes the trials that match, whole or not at all. `out` becomes
/// - a file for mat, and a folder for bids;
/// - otherwise a file for one trial that was asked for by its id, by a limit of 1, or with an `out` that is "-" or ends
///   in .csv; and else a folder of ID.csv for each trial, with an index in trials.csv.
/// A folder must be new or empty. It stops, leaving nothing, once StopRequested().
/// @throws std::invalid_argument if the options or the filter are at fault, std::runtime_error if writing fails.
void Export(store::Reader& reader, const store::TrialFilter& filter, const ExportOptions& options,
            const std::filesystem::path& out);

}  // namespace mirrorlab::exchange
