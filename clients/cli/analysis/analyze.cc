#include "clients/cli/analysis/analyze.h"

#include <spdlog/spdlog.h>

#include <optional>
#include <utility>

#include "clients/cli/analysis/destinations.h"
#include "clients/cli/analysis/on_server.h"
#include "clients/cli/trial_options/filter_options.h"
#include "common/base/errors.h"
#include "common/exchange/inputs.h"
#include "common/report/results.h"
#include "common/store/writer.h"
#include "common/trials/own_signature.h"

namespace mirrorlab::cli {
namespace {

// From positions where there are any, so that it is filtered like the movement that it is compared with.
analysis::OwnSignature OwnSignatureInFile(const std::string& file, formats::TableOptions table) {
  table.columns.clear();
  const formats::Recording solo = exchange::ReadRecording(file, table);
  if (solo.positions.size() > 1) Refuse("{} has {} players, and a signature is one's", file, solo.positions.size());
  if (solo.positions.empty()) return trials::OwnSignatureOf(exchange::ReadSignature(file, table), file);
  return trials::OwnSignatureOf(exchange::ToSamples(solo, 0, table.range), file);
}

// By seat. It leaves the request's names without their SEAT=.
std::map<int, std::string> SeatOwnSignatures(AnalyzeRequest& request) {
  std::map<int, std::string> names;
  int seat = 0;
  for (std::string& name : request.own_signatures) {
    ++seat;
    const size_t digits = name.find_first_not_of("0123456789");
    if (digits > 0 && digits <= 3 && digits < name.size() && name[digits] == '=') {
      seat = std::stoi(name);
      name.erase(0, digits + 1);
    }
    if (seat < 1) Refuse("--own-signature names seat {}, and seats are numbered from 1", seat);
    if (!names.emplace(seat, name).second) Refuse("--own-signature is given twice for seat {}", seat);
  }
  return names;
}

void ResolveOwnSignatures(AnalyzeRequest& request, store::Reader* reader) {
  for (const auto& [seat, name] : SeatOwnSignatures(request)) {
    request.options.own_signatures[seat] = reader == nullptr || exchange::NamesFile(name)
                                               ? OwnSignatureInFile(name, request.table)
                                               : trials::FindOwnSignature(*reader, name);
  }
}

outputs::Outputs OpenOutputs(const AnalyzeRequest& request, bool single) {
  return {Destinations(request, single), request.options, [](const std::string& text) { spdlog::warn("{}", text); }};
}

std::vector<analysis::Movement> MovementsIn(const formats::Recording& recording, const formats::TableOptions& table) {
  std::vector<analysis::Movement> movements(recording.positions.size());
  for (size_t i = 0; i < movements.size(); ++i) movements[i] = exchange::ToSamples(recording, i, table.range);
  return movements;
}

void AnalyzeFiles(AnalyzeRequest& request) {
  ResolveOwnSignatures(request, nullptr);
  auto outputs = OpenOutputs(request, request.files.size() == 1);
  trials::GroupAnalyzer groups(request.options.group);
  const trials::GroupAnalyzer::Others all_files = [&](const auto& take) {
    if (request.files.size() == 1) return;  // It may be a pipe.
    for (const std::string& file : request.files) {
      if (!take(MovementsIn(exchange::ReadRecording(file, request.table), request.table))) return;
    }
  };
  size_t solos = 0;
  for (const std::string& file : request.files) {
    const formats::Recording recording = exchange::ReadRecording(file, request.table);
    if (recording.positions.empty()) Refuse("{} has no positions; name their column with --column", file);
    solos += recording.positions.size() == 1;
    outputs.Add(trials::AnalyzeRecording(file, recording.synthetic, MovementsIn(recording, request.table),
                                         request.options, groups, all_files));
  }
  outputs.Finish();
  if (solos > 1 && !request.matrix && request.report.empty())
    spdlog::info("--matrix gives the solos' EMDs and their MDS map");
}

void AnalyzeStored(AnalyzeRequest& request) {
  store::Reader reader(request.place.database);
  std::optional<store::Writer> writer;
  if (request.store) writer.emplace(request.place.database);
  const std::vector<std::string> ids = MatchingIds(reader, request.filter);
  if (ids.empty())
    Refuse("no trial of {} matches; `mirrorlab trials --db` lists what it holds", request.place.database);
  ResolveOwnSignatures(request, &reader);

  trials::Analyzer analyzer(reader, request.options);
  auto outputs = OpenOutputs(request, request.filter.ids.size() == 1);
  std::vector<store::Analysis> records;
  for (const std::string& id : ids) {
    const trials::AnalyzedTrial analyzed = analyzer.Analyze(id);
    outputs.Add(analyzed);
    if (writer) records.push_back(report::AsRecord(analyzed, request.options));
  }
  outputs.Finish();
  if (!writer) return;
  writer->Transact([&] {
    for (const store::Analysis& record : records) writer->AddAnalysis(record);
  });
  spdlog::info("stored the metrics of {} trial{} in the view `analyses`", ids.size(), ids.size() == 1 ? "" : "s");
}

}  // namespace

void Analyze(AnalyzeRequest request) {
  analysis::Validate(request.options.metrics);
  if (!request.files.empty()) return AnalyzeFiles(request);
  if (!request.place.database.empty()) return AnalyzeStored(request);
  if (request.place.server.empty()) Refuse("analyze needs a FILE, --db FILE or --server HOST:PORT (see --help)");
  AnalyzeOnServer(request, SeatOwnSignatures(request));
}

}  // namespace mirrorlab::cli
