#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>

#include "common/formats/atomic_file.h"
#include "common/report/report.h"
#include "common/report/results.h"

/// Everything that an analysis writes, for `mirrorlab analyze` and the server alike.
namespace mirrorlab::outputs {

/// What to write, and where. An empty path is not written, and "-" is standard output.
struct Wanted {
  report::Format format = report::Format::kCsv;
  bool single = false;  ///< One trial on its own: a JSON object, or else text for a person, in place of a table.
  bool matrix = false;  ///< The EMDs between all the players' velocities, in place of the metrics.
  std::filesystem::path out;
  std::filesystem::path report;
  std::filesystem::path figures;  ///< A folder.
  std::filesystem::path pairs;
  std::filesystem::path synchrony;
};

/// Every output, under the name that it has in a server's download. Warnings go beside them, in kNotesFile.
Wanted InFolder(const std::filesystem::path& folder);
inline constexpr const char* kNotesFile = "warnings.txt";

/// Files are opened first, so that a bad path fails before the work, and appear only when Finish is called.
class Outputs {
 public:
  using Warn = std::function<void(const std::string&)>;
  Outputs(Wanted wanted, const trials::AnalysisOptions& options, Warn warn);

  void Add(const trials::AnalyzedTrial& analyzed);
  void Finish();

 private:
  Wanted wanted_;
  analysis::Options metrics_;
  Warn warn_;
  std::optional<formats::AtomicFile> out_;
  std::optional<formats::AtomicFile> page_;
  std::optional<formats::AtomicFile> pairs_;
  std::optional<formats::AtomicFile> synchrony_;
  std::optional<report::ResultTable> table_;
  std::optional<report::Report> report_;
  report::ProfileSet profiles_;
  size_t warnings_ = 0;
};

}  // namespace mirrorlab::outputs
