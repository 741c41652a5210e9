#pragma once

#include <string>

#include "common/formats/atomic_file.h"
#include "common/report/profile_set.h"
#include "common/trials/analyzer.h"

/// Metrics for people, for other programs and for the database. docs/analysis.md lists the columns.
namespace mirrorlab::report {

enum class Format { kCsv, kJson };

/// A few aligned lines.
std::string AsText(const trials::AnalyzedTrial& analyzed);

/// One object on one line. A metric without a value is null, and `reasons` says why.
std::string AsJson(const trials::AnalyzedTrial& analyzed);

/// With this version and the options, ready for store::Writer::AddAnalysis.
store::Analysis AsRecord(const trials::AnalyzedTrial& analyzed, const trials::AnalysisOptions& options);

/// A tidy table with a row for each trial, written as the trials come. `file` must outlive it.
class ResultTable {
 public:
  ResultTable(formats::AtomicFile& file, Format format);
  void Add(const trials::AnalyzedTrial& analyzed);
  void Finish();

 private:
  formats::AtomicFile& file_;
  Format format_;
  bool empty_ = true;
};

/// The matrix of EMDs, with each profile's MDS coordinates.
void WriteMatrix(formats::AtomicFile& file, Format format, const ProfileSet& profiles,
                 const analysis::Options& options);

}  // namespace mirrorlab::report
