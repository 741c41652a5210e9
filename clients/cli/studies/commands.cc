#include "clients/cli/studies/commands.h"

#include <fmt/format.h>

#include "clients/cli/remote/download.h"
#include "clients/cli/remote/remote.h"
#include "clients/cli/studies/printing.h"
#include "common/base/platform.h"
#include "common/formats/atomic_file.h"
#include "common/formats/text.h"
#include "common/study/plan.h"
#include "mirrorlab/v1/study_service.grpc.pb.h"

namespace mirrorlab::cli {
namespace {

using StudyStub = v1::StudyService::Stub;

struct StudyArguments {
  Place place;
  bool json = false;
  std::string file;
  std::string study;
  unsigned version = 0;
  bool text = false;
  std::vector<std::string> participants;
  std::string out;
};

template <typename Request>
Request About(const StudyArguments& arguments) {
  Request request;
  request.set_study(arguments.study);
  return request;
}

void CheckStudy(const StudyArguments& arguments) {
  const v1::StudyPlan plan = study::Summarise(study::ParseStudy(formats::ReadBytes(arguments.file), arguments.file));
  if (arguments.json) return PrintJson(JsonOf(plan));
  fmt::print("The study \"{}\" is in order.\n", plan.name());
  PrintPlan(plan);
}

void LoadStudy(const StudyArguments& arguments) {
  v1::LoadStudyRequest request;
  request.set_text(study::StudyText(formats::ReadBytes(arguments.file), arguments.file));
  request.set_file_name(formats::ToUtf8(std::filesystem::path(arguments.file).filename().string()));
  const auto loaded = Remote(arguments.place).Call(&StudyStub::LoadStudy, request);
  const v1::StudySummary& study = loaded.study();
  Json json = JsonOf(study);
  json["changed"] = loaded.changed();
  if (arguments.json) return PrintJson(json);
  fmt::print("The study \"{}\" is {} version {}.\n", study.name(), loaded.changed() ? "stored as" : "unchanged at",
             study.version());
}

void ListStudies(const StudyArguments& arguments) {
  PrintStudies(Remote(arguments.place).Call(&StudyStub::ListStudies, v1::ListStudiesRequest()), arguments.json);
}

void ShowStudy(const StudyArguments& arguments) {
  auto request = About<v1::GetStudyRequest>(arguments);
  request.set_version(arguments.version);
  const auto got = Remote(arguments.place).Call(&StudyStub::GetStudy, request);
  if (arguments.text) return fmt::print("{}", got.text());
  Json json = JsonOf(got.study());
  const unsigned version = arguments.version == 0 ? got.study().version() : arguments.version;
  json.update({{"version", version}, {"plan", JsonOf(got.plan())}, {"text", got.text()}});
  if (arguments.json) return PrintJson(json);
  fmt::print("{}, version {} of {}\n", got.study().name(), version, got.versions_size());
  PrintPlan(got.plan());
}

void StartStudy(const StudyArguments& arguments) {
  auto request = About<v1::StartStudyRequest>(arguments);
  request.mutable_participants()->Add(arguments.participants.begin(), arguments.participants.end());
  const auto created = Remote(arguments.place).Call(&StudyStub::StartStudy, request);
  if (arguments.json) {
    return PrintJson({{"session", created.session_id()},
                      {"join_codes", created.join_codes()},
                      {"invitations", created.invitations()},
                      {"trials", created.trial_ids()}});
  }
  fmt::print("Session {}\n", created.session_id());
  for (int i = 0; i < created.invitations_size(); ++i) {
    fmt::print("{}:  mirrorlab-display --join {} --source leap\n", arguments.participants.at(i),
               created.invitations(i));
  }
}

void ShowProgress(const StudyArguments& arguments) {
  const auto request = About<v1::GetStudyProgressRequest>(arguments);
  PrintProgress(Remote(arguments.place).Call(&StudyStub::GetStudyProgress, request), arguments.json);
}

void ExportStudy(const StudyArguments& arguments) {
  CatchStopSignals();
  auto request = About<v1::ExportStudyRequest>(arguments);
  request.set_with_data(arguments.out != "-" && !formats::Lower(arguments.out).ends_with(".csv"));
  if (request.with_data())
    formats::AtomicFolder trial_run(arguments.out);  // A folder in use is refused before the work.
  const Remote remote(arguments.place);
  const auto context = remote.NewContext(std::chrono::hours(24));
  SaveDownload(remote, *StudyStub(remote.channel()).ExportStudy(context.get(), request), arguments.out);
}

}  // namespace

void AddStudyCommands(CLI::App& app) {
  const auto arguments = std::make_shared<StudyArguments>();
  CLI::App& study = *app.add_subcommand("study", "Load, run and export studies")->require_subcommand(1);
  study.footer("Example:\n  mirrorlab study load paper.toml");
  const auto add = [&](const std::string& name, const char* description, const char* example, auto run) -> CLI::App& {
    CLI::App& command = *study.add_subcommand(name, description);
    command.footer(fmt::format("Example:\n  mirrorlab study {} {}", name, example));
    if (name == "check" || name == "load") {
      command.add_option("file", arguments->file, "The study's TOML file")->required()->type_name("FILE");
    } else if (name != "list") {
      command.add_option("study,--study", arguments->study, "Its name or id")
          ->required()
          ->type_name("STUDY")
          ->check(Utf8());
    }
    if (name != "check") AddServerOptions(command, arguments->place);
    if (name != "export") command.add_flag("--json", arguments->json, "Print JSON");
    return *command.callback([arguments, run] { run(*arguments); });
  };

  add("check", "Check a study's file and show its plan, without a server", "paper.toml", CheckStudy);
  add("load", "Store a study, or a new version of one", "paper.toml", LoadStudy);
  add("list", "List your lab's studies and those shared with it", "--json", ListStudies);
  CLI::App& show = add("show", "Show a study's plan or its file", "paper --text > paper.toml", ShowStudy);
  show.add_option("--at-version", arguments->version, "An earlier version")->type_name("N")->check(CLI::PositiveNumber);
  show.add_flag("--text", arguments->text, "Print the file as it was loaded")->excludes("--json");
  add("start", "Start a session of a study and print its invitations", "paper --participant P01 --participant P02",
      StartStudy)
      .add_option("--participant", arguments->participants, "A pseudonym, once for each seat")
      ->required()
      ->allow_extra_args(false)
      ->type_name("PSEUDONYM")
      ->check(Utf8());
  add("progress", "Count a study's sessions and trials, by lab", "paper", ShowProgress);
  add("export", "Write a study's table, or a folder with all of its data", "paper --out paper.csv", ExportStudy)
      .add_option("--out", arguments->out,
                  "FILE.csv or - for the table; any other name makes a folder with the data too")
      ->required()
      ->type_name("FILE");
}

}  // namespace mirrorlab::cli
