#include "server/api/analysis.h"

#include "common/base/errors.h"
#include "common/report/report.h"
#include "common/report/results.h"
#include "common/trials/motion.h"
#include "common/wire/stored/trials.h"
#include "server/api/access.h"

namespace mirrorlab::server {
namespace {

/// A call holds one of the server's few threads until it is done.
constexpr int64_t kMostAnalysedTrials = 1000;

analysis::OwnSignature OwnSignatureNamed(store::Reader& reader, const std::string& name) {
  if (const auto entry = reader.FindSignature(name)) {
    return trials::OwnSignatureOf(*reader.LoadSignature(entry->signature_id), name);
  }
  if (!reader.HasTrial(name)) Refuse("\"{}\" is neither a signature in the library nor a trial", name);
  const store::Trial solo = reader.LoadTrial(name);
  if (solo.seats.size() != 1) Refuse("{} is a trial of {} seats, not a solo", name, solo.seats.size());
  return trials::OwnSignatureOf(trials::Movements(reader, solo).front(), "the solo " + name);
}

trials::AnalysisOptions AnalysisOptionsIn(store::Reader& reader, const v1::AnalysisOptions& asked) {
  trials::AnalysisOptions options;
  if (asked.has_phase_low_hz()) options.metrics.phase_band.low_hz = asked.phase_low_hz();
  if (asked.has_phase_high_hz()) options.metrics.phase_band.high_hz = asked.phase_high_hz();
  if (asked.has_emd_bins()) options.metrics.emd_bins = asked.emd_bins();
  if (asked.has_as_seen()) options.as_seen = asked.as_seen();
  if (!asked.seats().empty()) {
    if (asked.seats_size() != 2) Refuse("name two seats as the players, not {}", asked.seats_size());
    options.seats = {asked.seats(0), asked.seats(1)};
  }
  for (const auto& own : asked.own_signatures()) {
    if (own.first < 1 || own.first > 256) Refuse("an own signature is for seat {}; seats are 1 to 256", own.first);
    options.own_signatures[own.first] = OwnSignatureNamed(reader, own.second);
  }
  return options;
}

std::vector<store::Trial> TrialsToAnalyse(store::Reader& reader, const v1::TrialFilter& asked) {
  store::TrialFilter filter = wire::FromWire(asked);
  for (const std::string& id : filter.ids) reader.KeyOf(id);  // Refuses one that does not exist.
  if (!filter.limit || *filter.limit < 0 || *filter.limit > kMostAnalysedTrials) filter.limit = kMostAnalysedTrials + 1;
  std::vector<store::Trial> found = reader.ListTrials(filter);
  if (found.empty()) Refuse("no trial matches");
  if (std::ssize(found) > kMostAnalysedTrials) {
    Refuse("the server analyses up to {} trials at a time. Narrow the filter, or run `mirrorlab analyze --db` beside it.",
           kMostAnalysedTrials);
  }
  return found;
}

/// The table that an ExportAnalysisRequest asks for.
class AnalysisTable {
 public:
  AnalysisTable(const v1::ExportAnalysisRequest& request, const std::filesystem::path& path)
      : format_(request.table() == "json" ? report::Format::kJson : report::Format::kCsv), file_(path) {
    const bool single = request.table() == "text" || (request.table() == "json" && request.filter().ids_size() == 1);
    if (request.matrix()) {
      profiles_.emplace();
    } else if (!single) {
      rows_.emplace(file_, format_);
    }
  }

  void Add(const trials::AnalyzedTrial& analyzed) {
    if (rows_) return rows_->Add(analyzed);
    if (!profiles_) {
      return file_.Write(format_ == report::Format::kJson ? report::AsJson(analyzed) + "\n" : report::AsText(analyzed));
    }
    profiles_->Add(analyzed);
    if (std::cmp_greater(profiles_->size(), kMostAnalysedTrials)) {
      Refuse("a matrix takes up to {} players; choose fewer trials", kMostAnalysedTrials);
    }
  }

  void Finish(const analysis::Options& options) {
    if (profiles_ && profiles_->size() < 2) {
      Refuse("a matrix needs two or more usable players, and has {}", profiles_->size());
    }
    if (profiles_) report::WriteMatrix(file_, format_, *profiles_, options);
    if (rows_) rows_->Finish();
    file_.Commit();
  }

 private:
  report::Format format_;
  formats::AtomicFile file_;
  std::optional<report::ResultTable> rows_;
  std::optional<report::ProfileSet> profiles_;
};

}  // namespace

v1::GetTrialMetricsResponse Handle(const Call& call, const v1::GetTrialMetricsRequest& request) {
  const trials::AnalyzedTrial analyzed =
      trials::Analyzer(call.reader, AnalysisOptionsIn(call.reader, request.options())).Analyze(request.trial_id());
  v1::GetTrialMetricsResponse response;
  for (const analysis::Metric& metric : analyzed.measurement.metrics) {
    const auto* info = std::ranges::find(analysis::kMetrics, metric.name, &analysis::MetricInfo::name);
    const bool described = info != analysis::kMetrics.end();
    if (described && !report::Applies(analyzed, *info)) continue;
    v1::Metric& added = *response.add_metrics();
    added.set_name(metric.name);
    if (described) added.set_meaning(std::string(info->meaning));
    metric.value ? added.set_value(*metric.value) : added.set_reason(metric.reason);
  }
  return response;
}

Download Handle(const Call& call, const v1::ExportAnalysisRequest& request) {
  const std::string& kind = request.table();
  if (!kind.empty() && kind != "text" && kind != "csv" && kind != "json") Refuse("a table is text, csv or json");
  if (kind.empty() && !request.report() && !request.figures()) Refuse("ask for a table, a report or figures");
  const std::vector<store::Trial> chosen = TrialsToAnalyse(call.reader, request.filter());
  const trials::AnalysisOptions options = AnalysisOptionsIn(call.reader, request.options());

  Download download;
  const bool folder = request.figures() || (request.report() && !kind.empty());
  if (folder) std::filesystem::create_directories(download.path() / "figures");
  const auto place = [&](const std::string& name) { return folder ? download.path() / name : download.path(); };
  std::optional<AnalysisTable> table;
  if (!kind.empty()) table.emplace(request, place("results"));
  std::optional<report::Report> report;
  if (request.report() || request.figures()) report.emplace(options);

  trials::Analyzer analyzer(call.reader, options);
  std::string subject = "metrics of";
  for (const store::Trial& trial : chosen) {
    const trials::AnalyzedTrial analyzed = analyzer.Analyze(trial.id);
    if (table) table->Add(analyzed);
    if (report) report->Add(analyzed);
    subject += " " + trial.id;
  }
  if (table) table->Finish(options.metrics);
  const report::Document document = report ? report->Finish() : report::Document{};
  if (request.report()) formats::WriteAtomically(place("report.html"), document.html);
  for (const report::Figure& figure : document.figures) {
    if (request.figures()) formats::WriteAtomically(place("figures/" + figure.name + ".svg"), figure.Svg());
  }
  Audit(call, "export analysis", subject);
  return download;
}

v1::StoreAnalysesResponse Handle(const Call& call, const v1::StoreAnalysesRequest& request) {
  const trials::AnalysisOptions options = AnalysisOptionsIn(call.reader, request.options());
  trials::Analyzer analyzer(call.reader, options);
  std::vector<store::Analysis> records;
  for (const store::Trial& trial : TrialsToAnalyse(call.reader, request.filter())) {
    records.push_back(report::AsRecord(analyzer.Analyze(trial.id), options));
  }
  v1::StoreAnalysesResponse response;
  response.set_trials(records.size());
  call.server.recorder.Commit([records = std::move(records)](store::Writer& writer) {
    for (const store::Analysis& record : records) writer.AddAnalysis(record);
  });
  return response;
}

}  // namespace mirrorlab::server
