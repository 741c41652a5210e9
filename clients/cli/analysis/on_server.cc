#include "clients/cli/analysis/on_server.h"

#include <spdlog/spdlog.h>

#include <fstream>

#include "clients/cli/analysis/destinations.h"
#include "clients/cli/remote/download.h"
#include "common/base/errors.h"
#include "common/base/scratch_folder.h"
#include "common/exchange/inputs.h"
#include "common/formats/text.h"
#include "common/wire/stored/trials.h"
#include "mirrorlab/v1/analysis_service.grpc.pb.h"

namespace mirrorlab::cli {
namespace {

constexpr std::chrono::hours kAnalysisPatience(24);

v1::AnalysisOptions OptionsToWire(const trials::AnalysisOptions& options, const std::map<int, std::string>& own) {
  v1::AnalysisOptions sent;
  sent.set_phase_low_hz(options.metrics.phase_band.low_hz);
  sent.set_phase_high_hz(options.metrics.phase_band.high_hz);
  if (options.metrics.emd_bins) sent.set_emd_bins(*options.metrics.emd_bins);
  if (options.seats) sent.mutable_seats()->Add(options.seats->begin(), options.seats->end());
  if (options.as_seen) sent.set_as_seen(*options.as_seen);
  sent.mutable_group()->Add(options.group.seats.begin(), options.group.seats.end());
  if (options.group.surrogates) sent.set_surrogates(*options.group.surrogates);
  for (const auto& [seat, name] : own) {
    if (exchange::NamesFile(name)) Refuse("the server cannot read {}; `mirrorlab signature import` it first", name);
    (*sent.mutable_own_signatures())[seat] = formats::ToUtf8(name);
  }
  return sent;
}

void CopyOut(const std::filesystem::path& from, const std::filesystem::path& to) {
  if (to.empty()) return;
  formats::AtomicFile file(to);
  std::ifstream in(from, std::ios::binary);
  std::string piece(size_t{1} << 16, '\0');
  while (in.read(piece.data(), std::ssize(piece)).gcount() > 0) {
    file.Write({piece.data(), static_cast<size_t>(in.gcount())});
  }
  if (!in.eof()) Fail("the server sent no {}", from.filename().string());
  file.Commit();
}

void Unpack(const std::filesystem::path& folder, const outputs::Wanted& wanted) {
  const outputs::Wanted sent = outputs::InFolder(folder);
  std::ifstream notes(folder / outputs::kNotesFile);
  for (std::string line; std::getline(notes, line);) spdlog::warn("{}", line);
  for (const auto file :
       {&outputs::Wanted::report, &outputs::Wanted::pairs, &outputs::Wanted::synchrony, &outputs::Wanted::out}) {
    CopyOut(sent.*file, wanted.*file);
  }
  if (wanted.figures.empty() || !std::filesystem::exists(sent.figures)) return;
  std::filesystem::create_directories(wanted.figures);
  for (const auto& figure : std::filesystem::directory_iterator(sent.figures)) {
    CopyOut(figure, wanted.figures / figure.path().filename());
  }
}

}  // namespace

void AnalyzeOnServer(const AnalyzeRequest& request, const std::map<int, std::string>& own_signatures) {
  const outputs::Wanted wanted = Destinations(request, request.filter.ids.size() == 1);
  v1::ExportAnalysisRequest asked;
  *asked.mutable_filter() = wire::ToWire(request.filter);
  *asked.mutable_options() = OptionsToWire(request.options, own_signatures);
  asked.set_table(wanted.format == report::Format::kJson ? "json" : wanted.single ? "text" : "csv");
  asked.set_matrix(wanted.matrix);
  asked.set_report(!wanted.report.empty());
  asked.set_figures(!wanted.figures.empty());
  asked.set_pairs(!wanted.pairs.empty());
  asked.set_synchrony(!wanted.synchrony.empty());
  asked.set_as_folder(true);

  const Remote remote(request.place);
  v1::AnalysisService::Stub stub(remote.channel());
  const auto context = remote.NewContext(kAnalysisPatience, request.filter.session_id);
  const ScratchFolder scratch;
  SaveDownload(remote, *stub.ExportAnalysis(context.get(), asked), scratch.path() / "analysis");
  Unpack(scratch.path() / "analysis", wanted);
  if (!request.store) return;

  v1::StoreAnalysesRequest to_store;
  *to_store.mutable_filter() = asked.filter();
  *to_store.mutable_options() = asked.options();
  v1::StoreAnalysesResponse stored;
  remote.Check(
      stub.StoreAnalyses(remote.NewContext(kAnalysisPatience, request.filter.session_id).get(), to_store, &stored));
  spdlog::info("stored the metrics of {} trial(s) in the view `analyses`", stored.trials());
}

}  // namespace mirrorlab::cli
