#pragma once

#include <optional>

#include "clients/cli/analysis/analyze.h"
#include "common/formats/atomic_file.h"
#include "common/report/report.h"
#include "common/report/results.h"

namespace mirrorlab::cli {

/// Everything that `analyze` writes. Files are opened first, so that a bad path fails before the work, and appear only
/// when Finish is called.
class AnalysisOutputs {
 public:
  /// `request` must outlive it. `single` is for exactly one trial that was asked for by name.
  /// @throws std::invalid_argument if an output would replace an input or another output.
  AnalysisOutputs(const AnalyzeRequest& request, bool single);

  void Add(const trials::AnalyzedTrial& analyzed);
  void Finish();

 private:
  const AnalyzeRequest& request_;
  report::Format format_;
  formats::AtomicFile out_;
  std::optional<formats::AtomicFile> page_;
  std::optional<formats::AtomicFile> pairs_;
  std::optional<formats::AtomicFile> synchrony_;
  std::optional<report::ResultTable> table_;
  std::optional<report::Report> report_;
  report::ProfileSet profiles_;
  size_t solos_ = 0;
  size_t warnings_ = 0;
};

}  // namespace mirrorlab::cli
