#include "clients/cli/analysis/analyze.h"

#include <spdlog/spdlog.h>

#include <optional>
#include <utility>

#include "clients/cli/analysis/outputs.h"
#include "clients/cli/trial_options/filter_options.h"
#include "common/base/errors.h"
#include "common/exchange/inputs.h"
#include "common/report/results.h"
#include "common/store/writer.h"
#include "common/trials/motion.h"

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

analysis::OwnSignature FindOwnSignature(const std::string& name, const AnalyzeRequest& request, store::Reader* reader) {
  if (reader == nullptr || exchange::NamesFile(name)) return OwnSignatureInFile(name, request.table);
  if (const auto entry = reader->FindSignature(name)) {
    return trials::OwnSignatureOf(*reader->LoadSignature(entry->signature_id), name);
  }
  if (!reader->HasTrial(name))
    Refuse("--own-signature {} is no file, and no signature or trial of {}", name, request.db);
  const store::Trial solo = reader->LoadTrial(name);
  if (solo.seats.size() != 1) Refuse("--own-signature {} is a trial of {} seats, not a solo", name, solo.seats.size());
  return trials::OwnSignatureOf(trials::Movements(*reader, solo).front(), "the solo " + name);
}

// Fills in the options, and leaves the names without their SEAT=.
void ResolveOwnSignatures(AnalyzeRequest& request, store::Reader* reader) {
  int seat = 0;
  for (std::string& name : request.own_signatures) {
    ++seat;
    const size_t digits = name.find_first_not_of("0123456789");
    if (digits > 0 && digits <= 3 && digits < name.size() && name[digits] == '=') {
      seat = std::stoi(name);
      name.erase(0, digits + 1);
    }
    if (seat < 1) Refuse("--own-signature names seat {}, and seats are numbered from 1", seat);
    if (!request.options.own_signatures.emplace(seat, FindOwnSignature(name, request, reader)).second) {
      Refuse("--own-signature is given twice for seat {}", seat);
    }
  }
}

std::vector<analysis::Movement> MovementsIn(const formats::Recording& recording, const formats::TableOptions& table) {
  std::vector<analysis::Movement> movements(recording.positions.size());
  for (size_t i = 0; i < movements.size(); ++i) movements[i] = exchange::ToSamples(recording, i, table.range);
  return movements;
}

void AnalyzeFiles(AnalyzeRequest& request) {
  ResolveOwnSignatures(request, nullptr);
  AnalysisOutputs outputs(request, request.files.size() == 1);
  trials::GroupAnalyzer groups(request.options.group);
  const trials::GroupAnalyzer::Others all_files = [&](const auto& take) {
    if (request.files.size() == 1) return;  // It may be a pipe.
    for (const std::string& file : request.files) {
      if (!take(MovementsIn(exchange::ReadRecording(file, request.table), request.table))) return;
    }
  };
  for (const std::string& file : request.files) {
    const formats::Recording recording = exchange::ReadRecording(file, request.table);
    if (recording.positions.empty()) Refuse("{} has no positions; name their column with --column", file);
    outputs.Add(trials::AnalyzeRecording(file, recording.synthetic, MovementsIn(recording, request.table),
                                         request.options, groups, all_files));
  }
  outputs.Finish();
}

void AnalyzeStored(AnalyzeRequest& request) {
  store::Reader reader(request.db);
  std::optional<store::Writer> writer;
  if (request.store) writer.emplace(request.db);
  const std::vector<std::string> ids = MatchingIds(reader, request.filter);
  if (ids.empty()) Refuse("no trial of {} matches; `mirrorlab trials --db` lists what it holds", request.db);
  ResolveOwnSignatures(request, &reader);

  trials::Analyzer analyzer(reader, request.options);
  AnalysisOutputs outputs(request, request.filter.ids.size() == 1);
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
  if (request.files.empty() && request.db.empty()) Refuse("analyze needs a FILE, or --db FILE (see --help)");
  analysis::Validate(request.options.metrics);
  request.db.empty() ? AnalyzeFiles(request) : AnalyzeStored(request);
}

}  // namespace mirrorlab::cli
