#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "common/report/dyads.h"
#include "common/report/figure.h"
#include "common/report/group_figures.h"
#include "common/report/page.h"
#include "common/report/profile_set.h"
#include "common/trials/analyzer.h"

namespace mirrorlab::report {

struct Document {
  std::string html;             ///< Self-contained.
  std::vector<Figure> figures;  ///< Those in it.
};

/// The report of one trial, or of several: their solos as a map, and their joint trials dyad by dyad, and their groups.
/// It keeps only a summary of each trial after the first, so that it can take a whole database.
class Report {
 public:
  /// The options with which the trials were analysed.
  explicit Report(trials::AnalysisOptions options) : options_(std::move(options)) {}

  void Add(const trials::AnalyzedTrial& analyzed);

  /// @throws std::invalid_argument if no trial was added.
  [[nodiscard]] Document Finish() const;

 private:
  [[nodiscard]] Document OfOne(const trials::AnalyzedTrial& analyzed) const;
  [[nodiscard]] Document OfSeveral() const;
  void AddQuality(Page& page) const;

  struct SeatQuality {
    std::string trial_id;
    int seat;
    std::map<std::string, double> figures;
  };

  trials::AnalysisOptions options_;
  std::optional<trials::AnalyzedTrial> first_;
  size_t count_ = 0;
  size_t synthetic_ = 0;
  size_t simulated_ = 0;
  size_t unfinished_ = 0;
  size_t solos_left_out_ = 0;
  Page::Rows rows_;
  std::vector<SeatQuality> quality_;
  Dyads dyads_;
  ProfileSet solos_;
  std::vector<GroupSummary> groups_;
  Page::Rows group_rows_;
};

}  // namespace mirrorlab::report
