#include "common/exchange/export.h"

#include <spdlog/spdlog.h>

#include <algorithm>
#include <array>
#include <vector>

#include "common/base/errors.h"
#include "common/exchange/bids_export.h"
#include "common/exchange/contents.h"
#include "common/exchange/group_tables.h"
#include "common/exchange/mat_export.h"
#include "common/exchange/trial_tables.h"
#include "common/formats/text.h"

namespace mirrorlab::exchange {
namespace {

struct TableFormat {
  std::string_view name;
  std::string (*write)(store::Reader&, const store::Trial&, int seat, formats::CsvWriter&);
  std::string_view missing;  ///< Tables of numbers are for MATLAB; the tidy ones are as `analyze` writes them.
};

constexpr std::array<TableFormat, 5> kTableFormats{{
    {"csv", WriteStates, "NaN"},
    {"samples", WriteSamples, "NaN"},
    {"frames", WriteFrames, "NaN"},
    {"pairs", WritePairs, ""},
    {"synchrony", WriteSynchrony, ""},
}};

/// Why the trial has no such table; empty once it is written.
std::string WriteTableFile(const TableFormat& table, store::Reader& reader, const store::Trial& trial, int seat,
                           const std::filesystem::path& out) {
  formats::AtomicFile file(out);
  formats::CsvWriter csv(file, ',', table.missing);
  std::string reason = table.write(reader, trial, seat, csv);
  if (reason.empty()) file.Commit();
  return reason;
}

void WriteTableFolder(const TableFormat& table, store::Reader& reader, const std::vector<store::Trial>& trials,
                      int seat, const std::filesystem::path& out) {
  formats::AtomicFolder folder(out);
  formats::AtomicFile index_file(folder.Place("trials.csv"));
  formats::CsvWriter index(index_file);
  WriteIndexHeader(index);
  std::vector<std::string> left_out;
  for (const store::Trial& trial : trials) {
    const std::string name = NameFrom(trial.id) + ".csv";
    const std::string reason = WriteTableFile(table, reader, trial, seat, folder.Place(name));
    if (reason.empty()) {
      WriteIndexRows(trial, name, index);
    } else {
      left_out.push_back(fmt::format("trial {} {}", trial.id, reason));
    }
  }
  if (left_out.size() == trials.size()) throw NothingToExport("there is nothing to write: " + left_out[0]);
  index_file.Commit();
  folder.Commit();
  if (!left_out.empty()) spdlog::warn("{} of {} trials are left out: {}", left_out.size(), trials.size(), left_out[0]);
}

}  // namespace

void Export(store::Reader& reader, const store::TrialFilter& filter, const ExportOptions& options,
            const std::filesystem::path& out) {
  const std::string format = formats::Lower(options.format);
  const auto* table = std::ranges::find(kTableFormats, format, &TableFormat::name);
  if (table == kTableFormats.end() && format != "mat" && format != "bids") {
    Refuse("--format is \"{}\": give csv, samples, frames, pairs, synchrony, mat or bids",
           formats::Excerpt(options.format));
  }
  if (options.seat < 0) Refuse("--seat is {}: seats are numbered from 1", options.seat);
  if (options.seat != 0 && format != "samples" && format != "frames") {
    Refuse("--seat goes with samples or frames; {} has every seat", format);
  }
  const std::vector<store::Trial> trials = reader.ListTrials(filter);
  if (trials.empty())
    throw NothingToExport("no trial matches, so there is nothing to export; `mirrorlab trials` lists them");
  if (format == "mat") return WriteMat(reader, trials, out);
  if (format == "bids") return WriteBids(reader, trials, out);

  const bool names_file = out == "-" || out == "/dev/stdout" || formats::Lower(out.extension().string()) == ".csv";
  if (names_file && trials.size() > 1) {
    Refuse("{} trials match, and {} is a file for each: give --out a folder's name, or pick one with --trial",
           trials.size(), format);
  }
  if (!names_file && filter.ids.size() != 1 && filter.limit != 1)
    return WriteTableFolder(*table, reader, trials, options.seat, out);
  const std::string reason = WriteTableFile(*table, reader, trials[0], options.seat, out);
  if (!reason.empty()) Refuse("trial {} {}", trials[0].id, reason);
}

}  // namespace mirrorlab::exchange
