#include "common/experiments/sources.h"

#include <memory>
#include <utility>

#include "common/base/errors.h"
#include "common/exchange/inputs.h"

namespace mirrorlab::experiments {

Source SignatureSource(const std::filesystem::path& file, const formats::TableOptions& options) {
  exchange::FileSignature read = exchange::ReadNamedSignature(file, options);
  return {.name = std::move(read.name),
          .synthetic = read.synthetic,
          .signature = std::make_shared<const model::Signature>(std::move(read.signature))};
}

std::vector<Source> RecordingSources(const std::filesystem::path& file, const formats::TableOptions& options) {
  formats::Recording recording = exchange::ReadRecording(file, options);
  if (recording.positions.empty() || recording.t_s.empty()) Refuse("{} has no positions", file.string());
  std::vector<Source> sources;
  for (formats::Column& column : recording.positions) {
    std::vector<double> t_s;
    if (&column == &recording.positions.back()) {
      t_s.swap(recording.t_s);
    } else {
      t_s = recording.t_s;
    }
    sources.push_back(
        {.name = exchange::NameFrom(file.stem().string()),
         .synthetic = recording.synthetic,
         .recording = std::make_shared<const RecordedHand>(std::move(t_s), std::move(column.values), options.range)});
  }
  return sources;
}

}  // namespace mirrorlab::experiments
