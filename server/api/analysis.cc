#include "server/api/analysis.h"

#include "common/base/errors.h"
#include "common/outputs/outputs.h"
#include "common/report/wording.h"
#include "common/trials/own_signature.h"
#include "common/wire/stored/trials.h"
#include "server/api/access.h"

namespace mirrorlab::server {
namespace {

/// A call holds one of the server's few threads until it is done.
constexpr int64_t kMostAnalysedTrials = 1000;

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
  options.group.seats.assign(asked.group().begin(), asked.group().end());
  if (asked.has_surrogates()) options.group.surrogates = asked.surrogates();
  for (const auto& own : asked.own_signatures()) {
    if (own.first < 1 || own.first > 256) Refuse("an own signature is for seat {}; seats are 1 to 256", own.first);
    options.own_signatures[own.first] = trials::FindOwnSignature(reader, own.second);
  }
  return options;
}

std::vector<store::Trial> TrialsToAnalyse(store::Reader& reader, const v1::TrialFilter& asked) {
  store::TrialFilter filter = wire::FromWire(asked);
  if (!filter.limit || *filter.limit < 0 || *filter.limit > kMostAnalysedTrials) filter.limit = kMostAnalysedTrials + 1;
  std::vector<store::Trial> found = reader.ListTrials(filter);
  if (found.empty()) Refuse("no trial matches");
  if (std::ssize(found) > kMostAnalysedTrials) {
    Refuse(
        "the server analyses up to {} trials at a time. Narrow the filter, or run `mirrorlab analyze --db` beside it.",
        kMostAnalysedTrials);
  }
  return found;
}

/// Makes the download a folder, unless one file will do.
outputs::Wanted OutputsIn(const v1::ExportAnalysisRequest& request, const Download& download) {
  const std::string& table = request.table();
  if (!table.empty() && table != "text" && table != "csv" && table != "json") Refuse("a table is text, csv or json");
  outputs::Wanted wanted = outputs::InFolder(download.path());
  wanted.format = table == "json" ? report::Format::kJson : report::Format::kCsv;
  wanted.single = table == "text" || (table == "json" && request.filter().ids_size() == 1);
  wanted.matrix = request.matrix();
  std::vector<std::filesystem::path*> kept;
  for (const auto& [asked, path] : {std::pair{!table.empty(), &wanted.out},
                                    {request.report(), &wanted.report},
                                    {request.figures(), &wanted.figures},
                                    {request.pairs(), &wanted.pairs},
                                    {request.synchrony(), &wanted.synchrony}}) {
    asked ? kept.push_back(path) : path->clear();
  }
  if (kept.empty()) Refuse("ask for a table, a report or figures");
  if (kept.size() > 1 || request.figures() || request.as_folder()) {
    std::filesystem::create_directory(download.path());
  } else {
    *kept.front() = download.path();
  }
  return wanted;
}

}  // namespace

v1::GetTrialMetricsResponse Handle(const Call& call, const v1::GetTrialMetricsRequest& request) {
  const trials::AnalyzedTrial analyzed =
      trials::Analyzer(call.reader, AnalysisOptionsIn(call.reader, request.options())).Analyze(request.trial_id());
  v1::GetTrialMetricsResponse response;
  for (const auto& [metric, meaning] : report::ShownMetrics(analyzed)) {
    v1::Metric& added = *response.add_metrics();
    added.set_name(metric.name);
    added.set_meaning(meaning);
    metric.value ? added.set_value(*metric.value) : added.set_reason(metric.reason);
  }
  for (const std::string& warning : analyzed.group.warnings) response.add_warnings(warning);
  return response;
}

Download Handle(const Call& call, const v1::ExportAnalysisRequest& request) {
  const std::vector<store::Trial> chosen = TrialsToAnalyse(call.reader, request.filter());
  const trials::AnalysisOptions options = AnalysisOptionsIn(call.reader, request.options());
  trials::Analyzer analyzer(call.reader, options);
  Download download;
  std::string notes;
  outputs::Outputs files(OutputsIn(request, download), options, [&](const std::string& note) { notes += note + "\n"; });
  std::string subject = "metrics of";
  for (const store::Trial& trial : chosen) {
    files.Add(analyzer.Analyze(trial.id));
    subject += " " + trial.id;
  }
  files.Finish();
  if (!notes.empty() && std::filesystem::is_directory(download.path())) {
    formats::WriteAtomically(download.path() / outputs::kNotesFile, notes);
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
