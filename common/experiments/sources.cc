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
  const formats::Recording recording = exchange::ReadRecording(file, options);
  if (recording.positions.empty() || recording.t_s.empty()) Refuse("{} has no positions", file.string());
  std::vector<Source> sources;
  for (size_t column = 0; column < recording.positions.size(); ++column) {
    sources.push_back({.name = exchange::NameFrom(file.stem().string()),
                       .synthetic = recording.synthetic,
                       .recording = std::make_shared<const std::vector<model::Sample>>(
                           exchange::ToSamples(recording, column, options.range))});
  }
  return sources;
}

}  // namespace mirrorlab::experiments
