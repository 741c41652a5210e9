#include "common/outputs/outputs.h"

#include <utility>

#include "common/base/errors.h"
#include "common/exchange/group_tables.h"

namespace mirrorlab::outputs {
namespace {

constexpr size_t kMostProfiles = 1000;
constexpr size_t kMostWarnings = 10;

}  // namespace

Wanted InFolder(const std::filesystem::path& folder) {
  return {.out = folder / "results",
          .report = folder / "report.html",
          .figures = folder / "figures",
          .pairs = folder / "pairs.csv",
          .synchrony = folder / "synchrony.csv"};
}

Outputs::Outputs(Wanted wanted, const trials::AnalysisOptions& options, Warn warn)
    : wanted_(std::move(wanted)), metrics_(options.metrics), warn_(std::move(warn)) {
  if (!wanted_.out.empty()) out_.emplace(wanted_.out);
  if (!wanted_.report.empty()) page_.emplace(wanted_.report);
  if (!wanted_.pairs.empty()) {
    formats::CsvWriter csv(pairs_.emplace(wanted_.pairs));
    exchange::WritePairsHeader(csv);
  }
  if (!wanted_.synchrony.empty()) {
    formats::CsvWriter csv(synchrony_.emplace(wanted_.synchrony));
    exchange::WriteSynchronyHeader(csv);
  }
  if (!wanted_.figures.empty()) {
    std::error_code error;
    std::filesystem::create_directories(wanted_.figures, error);
    if (error) Fail("cannot make the folder {}: {}", wanted_.figures.string(), error.message());
  }
  if (page_ || !wanted_.figures.empty()) report_.emplace(options);
  if (out_ && !wanted_.matrix && !wanted_.single) table_.emplace(*out_, wanted_.format);
}

void Outputs::Add(const trials::AnalyzedTrial& analyzed) {
  const store::Trial& trial = analyzed.trial;
  for (const std::string& warning : analyzed.group.warnings) {
    if (++warnings_ <= kMostWarnings) warn_(fmt::format("{}: {}", trial.id, warning));
  }
  if (pairs_) {
    formats::CsvWriter csv(*pairs_);
    exchange::WritePairsRows(analyzed, csv);
  }
  if (synchrony_) {
    formats::CsvWriter csv(*synchrony_);
    exchange::WriteSynchronyRows(analyzed, csv);
  }
  if (report_) report_->Add(analyzed);
  if (wanted_.matrix) {
    const std::string reason = profiles_.Add(analyzed);
    if (!reason.empty()) warn_(fmt::format("left out of the matrix: {}: {}", trial.id, reason));
    if (profiles_.size() > kMostProfiles) Refuse("--matrix takes up to {} players; choose fewer trials", kMostProfiles);
  } else if (table_) {
    table_->Add(analyzed);
  } else if (out_) {
    out_->Write(wanted_.format == report::Format::kJson ? report::AsJson(analyzed) + "\n" : report::AsText(analyzed));
  }
}

void Outputs::Finish() {
  if (out_ && wanted_.matrix) {
    if (profiles_.size() < 2) Refuse("--matrix needs two or more usable players, and has {}", profiles_.size());
    report::WriteMatrix(*out_, wanted_.format, profiles_, metrics_);
  }
  if (table_) table_->Finish();
  if (out_) out_->Commit();
  if (pairs_) pairs_->Commit();
  if (synchrony_) synchrony_->Commit();
  if (warnings_ > kMostWarnings)
    warn_(fmt::format("{} more warnings are in the table's last column", warnings_ - kMostWarnings));
  if (!report_) return;

  const report::Document document = report_->Finish();
  if (page_) {
    page_->Write(document.html);
    page_->Commit();
  }
  if (wanted_.figures.empty()) return;
  if (document.figures.empty()) warn_("there is too little movement for any figure");
  for (const report::Figure& figure : document.figures) {
    formats::WriteAtomically(wanted_.figures / (figure.name + ".svg"), figure.Svg());
  }
}

}  // namespace mirrorlab::outputs
