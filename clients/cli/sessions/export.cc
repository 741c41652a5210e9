#include "common/exchange/export.h"

#include "clients/cli/remote/download.h"
#include "clients/cli/remote/remote.h"
#include "clients/cli/sessions/commands.h"
#include "clients/cli/trial_options/filter_options.h"
#include "common/base/platform.h"
#include "common/wire/stored/trials.h"
#include "mirrorlab/v1/trial_service.grpc.pb.h"

namespace mirrorlab::cli {
namespace {

struct ExportArguments {
  Place place;
  store::TrialFilter filter;
  exchange::ExportOptions options;
  std::string out;
};

void DownloadExport(const ExportArguments& arguments) {
  v1::ExportTrialsRequest request;
  *request.mutable_filter() = wire::ToWire(arguments.filter);
  request.set_format(arguments.options.format);
  request.set_seat(arguments.options.seat);
  request.set_one_table(arguments.out == "-" || arguments.out.ends_with(".csv"));
  const Remote remote(arguments.place);
  const auto context = remote.NewContext(std::chrono::hours(24), arguments.filter.session_id);
  const auto stream = v1::TrialService::NewStub(remote.channel())->ExportTrials(context.get(), request);
  SaveDownload(remote, *stream, arguments.out);
}

}  // namespace

void AddExportCommand(CLI::App& app) {
  const auto arguments = std::make_shared<ExportArguments>();
  CLI::App& command = *app.add_subcommand("export", "Write trials as CSV, MAT or Motion-BIDS");
  command.footer(
      "Examples:\n"
      "  mirrorlab export --db lab.db --trial ID --format csv --out trial.csv\n"
      "  mirrorlab export --server lab.example.org:27551 --status complete --format bids --out study");
  AddPlaceOptions(command, arguments->place);
  AddFilterOptions(command, arguments->filter);
  command.add_option("--format", arguments->options.format, "csv, samples, frames, pairs, synchrony, mat or bids")
      ->capture_default_str();
  command.add_option("--seat", arguments->options.seat, "Whose frames or samples")->check(CLI::Range(1, 256));
  command
      .add_option("--out", arguments->out, "A file, or a new folder for bids and for many tables; - is standard output")
      ->required()
      ->type_name("FILE");
  command.callback([arguments] {
    CatchStopSignals();
    if (arguments->place.database.empty()) return DownloadExport(*arguments);
    store::Reader reader(arguments->place.database);
    exchange::Export(reader, arguments->filter, arguments->options, arguments->out);
  });
}

}  // namespace mirrorlab::cli
