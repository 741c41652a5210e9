#include "clients/cli/analysis/outputs.h"

#include <spdlog/spdlog.h>

#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "common/base/errors.h"
#include "common/exchange/contents.h"
#include "common/exchange/group_tables.h"

namespace mirrorlab::cli {
namespace {

constexpr size_t kMostProfiles = 1000;
constexpr size_t kMostWarnings = 10;

bool SamePlace(const std::filesystem::path& first, const std::filesystem::path& second) {
  std::error_code ignored;
  if (std::filesystem::is_character_file(first, ignored)) return false;
  const auto place = [&](const auto& path) { return weakly_canonical(absolute(path, ignored), ignored); };
  return std::filesystem::equivalent(first, second, ignored) ||
         (!place(first).empty() && place(first) == place(second));
}

const AnalyzeRequest& WithSafeOutputs(const AnalyzeRequest& request) {
  std::vector<std::filesystem::path> taken;
  if (!request.db.empty()) taken = {request.db, request.db + "-wal", request.db + "-shm"};
  for (const auto* inputs : {&request.files, &request.own_signatures}) {
    for (const std::string& input : *inputs) taken.push_back(exchange::FilePart(input).file);
  }
  const char* printed = nullptr;
  for (const auto& [option, output] : {std::pair{"--out", request.out},
                                       {"--report", request.report},
                                       {"--pairs", request.pairs},
                                       {"--synchrony", request.synchrony}}) {
    if (output == "-" && printed != nullptr) Refuse("{} - needs {} FILE, as only one can be printed", option, printed);
    if (output == "-") printed = option;
    if (output.empty() || output == "-") continue;
    for (const std::filesystem::path& other : taken) {
      if (SamePlace(output, other)) Refuse("{} would replace {}; choose another name", option, other.string());
    }
    taken.emplace_back(output);
  }
  return request;
}

}  // namespace

AnalysisOutputs::AnalysisOutputs(const AnalyzeRequest& request, bool single)
    : request_(WithSafeOutputs(request)),
      format_(request.json || (!request.csv && request.out.ends_with(".json")) ? report::Format::kJson
                                                                               : report::Format::kCsv),
      out_(request.out) {
  if (!request.report.empty()) page_.emplace(request.report);
  if (!request.pairs.empty()) {
    formats::CsvWriter csv(pairs_.emplace(request.pairs));
    exchange::WritePairsHeader(csv);
  }
  if (!request.synchrony.empty()) {
    formats::CsvWriter csv(synchrony_.emplace(request.synchrony));
    exchange::WriteSynchronyHeader(csv);
  }
  if (!request.figures.empty()) {
    std::error_code error;
    std::filesystem::create_directories(request.figures, error);
    if (error) Fail("cannot make the folder {}: {}", request.figures, error.message());
  }
  if (page_ || !request.figures.empty()) report_.emplace(request.options);
  const bool as_row = format_ == report::Format::kCsv && (request.csv || request.out.ends_with(".csv"));
  if (!request.matrix && (!single || as_row)) table_.emplace(out_, format_);
}

void AnalysisOutputs::Add(const trials::AnalyzedTrial& analyzed) {
  const store::Trial& trial = analyzed.trial;
  for (const std::string& warning : analyzed.group.warnings) {
    if (++warnings_ <= kMostWarnings) spdlog::warn("{}: {}", trial.id, warning);
  }
  if (pairs_) {
    formats::CsvWriter csv(*pairs_);
    exchange::WritePairsRows(analyzed, csv);
  }
  if (synchrony_) {
    formats::CsvWriter csv(*synchrony_);
    exchange::WriteSynchronyRows(analyzed, csv);
  }
  solos_ += trial.seats.size() == 1;
  if (report_) report_->Add(analyzed);
  if (request_.matrix) {
    const std::string reason = profiles_.Add(analyzed);
    if (!reason.empty()) spdlog::warn("left out of the matrix: {}: {}", trial.id, reason);
    if (profiles_.size() > kMostProfiles) Refuse("--matrix takes up to {} players; choose fewer trials", kMostProfiles);
  } else if (table_) {
    table_->Add(analyzed);
  } else {
    out_.Write(format_ == report::Format::kJson ? report::AsJson(analyzed) + "\n" : report::AsText(analyzed));
  }
}

void AnalysisOutputs::Finish() {
  if (request_.matrix) {
    if (profiles_.size() < 2) Refuse("--matrix needs two or more usable players, and has {}", profiles_.size());
    report::WriteMatrix(out_, format_, profiles_, request_.options.metrics);
  }
  if (table_) table_->Finish();
  out_.Commit();
  if (pairs_) pairs_->Commit();
  if (synchrony_) synchrony_->Commit();
  if (warnings_ > kMostWarnings)
    spdlog::warn("{} more warnings are in the table's last column", warnings_ - kMostWarnings);
  if (solos_ > 1 && !request_.matrix && !report_) spdlog::info("--matrix gives the solos' EMDs and their MDS map");
  if (!report_) return;

  const report::Document document = report_->Finish();
  if (page_) {
    page_->Write(document.html);
    page_->Commit();
  }
  if (request_.figures.empty()) return;
  if (document.figures.empty()) spdlog::warn("there is too little movement for any figure");
  for (const report::Figure& figure : document.figures) {
    formats::WriteAtomically(std::filesystem::path(request_.figures) / (figure.name + ".svg"), figure.Svg());
  }
}

}  // namespace mirrorlab::cli
