#include "common/exchange/inputs.h"

#include <spdlog/spdlog.h>

#include <cmath>
#include <utility>

#include "common/analysis/signature.h"
#include "common/base/errors.h"
#include "common/base/units.h"
#include "common/formats/csv_writer.h"
#include "common/formats/mat/reader.h"

namespace mirrorlab::exchange {
namespace {

std::vector<model::Sample> SamplesOf(const std::vector<double>& t_s, const std::vector<double>& values, double range) {
  std::vector<model::Sample> samples;
  samples.reserve(t_s.size());
  ForEachSample(t_s, values, range, [&](const model::Sample& sample, double) { samples.push_back(sample); });
  return samples;
}

[[noreturn]] void RefuseSeveral(const std::filesystem::path& file, size_t count, std::string_view what) {
  Refuse("{} has {} {}: pick one, such as {}:1 (`mirrorlab import --list` shows them)", file.string(), count, what,
         FilePart(file).file.string());
}

}  // namespace

void ForEachSample(const std::vector<double>& t_s, const std::vector<double>& values, double range,
                   const std::function<void(const model::Sample&, double)>& visit) {
  formats::Validate({.range = range});
  int64_t previous_ns = -1;
  for (size_t k = 0; k < values.size(); ++k) {
    const int64_t t_ns = ToNanoseconds(t_s[k]);
    if (std::exchange(previous_ns, t_ns) == t_ns) continue;
    const double x = values[k] / range;
    if (std::isinf(x)) Refuse("the position {} is too large for --range {}", values[k], range);
    visit({.t_ns = t_ns, .x = std::isnan(x) ? 0.0 : x, .lost = std::isnan(x)}, values[k]);
  }
}

std::vector<model::Sample> ToSamples(const formats::Recording& recording, size_t column, double range) {
  if (column >= recording.positions.size()) {
    Refuse("the recording has {} columns of positions, where {} are needed", recording.positions.size(), column + 1);
  }
  return SamplesOf(recording.t_s, recording.positions[column].values, range);
}

formats::Recording ReadRecording(const std::filesystem::path& file, const formats::TableOptions& options) {
  if (!formats::IsMatFile(FilePart(file).file)) {
    formats::Recording recording = formats::ReadTable(file, options);
    for (const std::string& warning : std::exchange(recording.warnings, {})) spdlog::warn("{}", warning);
    return recording;
  }
  std::vector<Item> items = ReadItems(file, options);
  if (items.size() > 1) RefuseSeveral(file, items.size(), "recordings");
  formats::Recording recording{.t_s = items[0].tracks[0].t_s, .synthetic = items[0].synthetic};
  int number = 0;
  for (Track& track : items[0].tracks) {
    ++number;
    if (track.t_s != recording.t_s) Refuse("{}: its players have different times, so import it first", file.string());
    if (!track.x.empty()) recording.positions.push_back({fmt::format("x{}", number), std::move(track.x)});
    if (!track.v.empty()) recording.velocities.push_back({fmt::format("v{}", number), std::move(track.v)});
  }
  return recording;
}

model::Signature SignatureOf(const Track& solo, double range) {
  if (solo.v.empty()) return analysis::SignatureOf(SamplesOf(solo.t_s, solo.x, range));
  std::vector<double> t_s;
  std::vector<double> v_per_s;
  for (size_t k = 0; k < solo.v.size(); ++k) {
    if (std::isnan(solo.v[k])) continue;
    t_s.push_back(solo.t_s[k]);
    v_per_s.push_back(solo.v[k] / range);
  }
  return {std::move(t_s), std::move(v_per_s)};
}

std::vector<FileSignature> ReadSignatures(const std::filesystem::path& file, const formats::TableOptions& options) {
  std::vector<FileSignature> signatures;
  const std::vector<Item> items = ReadItems(file, options);
  for (const Item& item : items) {
    if (item.tracks.size() != 1) continue;
    try {
      signatures.push_back({item.name, SignatureOf(item.tracks[0], options.range), item.synthetic});
    } catch (const std::invalid_argument& error) {
      Refuse("{}{}: {}", file.string(), items.size() > 1 ? " (" + item.name + ")" : "", error.what());
    }
  }
  if (signatures.empty()) {
    Refuse("{} has {} players, and a signature is one person's: pick one with --column", file.string(),
           items[0].tracks.size());
  }
  return signatures;
}

FileSignature ReadNamedSignature(const std::filesystem::path& file, const formats::TableOptions& options) {
  std::vector<FileSignature> signatures = ReadSignatures(file, options);
  if (signatures.size() > 1) RefuseSeveral(file, signatures.size(), "signatures");
  return std::move(signatures[0]);
}

model::Signature ReadSignature(const std::filesystem::path& file, const formats::TableOptions& options) {
  return ReadNamedSignature(file, options).signature;
}

bool NamesFile(const std::filesystem::path& file) {
  std::error_code ignored;
  return std::filesystem::exists(FilePart(file).file, ignored);
}

void WriteSignature(const model::Signature& signature, const std::filesystem::path& out) {
  formats::AtomicFile file(out);
  formats::CsvWriter csv(file);
  csv.TextRow({"t", "v"});
  for (size_t k = 0; k < signature.t_s().size(); ++k)
    csv.Number(signature.t_s()[k]).Number(signature.v_per_s()[k]).EndRow();
  file.Commit();
}

}  // namespace mirrorlab::exchange
