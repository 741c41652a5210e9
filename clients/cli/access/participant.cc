#include "clients/cli/access/commands.h"
#include "clients/cli/remote/output.h"
#include "clients/cli/remote/remote.h"
#include "common/base/errors.h"
#include "common/store/erasure.h"
#include "common/store/labs.h"
#include "mirrorlab/v1/lab_service.grpc.pb.h"

namespace mirrorlab::cli {
namespace {

struct EraseArguments {
  Place place;
  std::string participant;
  std::string lab;
  bool dry_run = false;
  bool json = false;
};

store::ErasureCounts EraseOnServer(const EraseArguments& arguments) {
  v1::EraseParticipantRequest request;
  request.set_participant(arguments.participant);
  request.set_lab(arguments.lab);
  request.set_dry_run(arguments.dry_run);
  const Remote remote(arguments.place);
  v1::EraseParticipantResponse done;
  // Rewriting a large file takes longer than other calls may.
  remote.Check(v1::LabService::Stub(remote.channel())
                   .EraseParticipant(remote.NewContext(std::chrono::hours(24)).get(), request, &done));
  return {static_cast<int>(done.trials_removed()), static_cast<int>(done.trials_redacted()),
          static_cast<int>(done.signatures_removed()), static_cast<int>(done.sessions_aborted())};
}

store::ErasureCounts EraseInFile(const EraseArguments& arguments) {
  std::optional<store::Reader> reader(arguments.place.database);  // A writer would make a file that is missing.
  const auto lab = store::FindLab(*reader, arguments.lab);
  if (!lab) Refuse("{} has no lab \"{}\"", arguments.place.database, arguments.lab);
  std::vector<store::Tombstone> tombstones = store::FindParticipant(*reader, lab->id, arguments.participant);
  store::ErasureCounts counts = store::CountErasure(*reader, tombstones);
  reader.reset();
  if (!arguments.dry_run) {
    store::Writer writer(arguments.place.database);
    writer.Transact([&] {
      tombstones = store::FindParticipant(writer.reader(), lab->id, arguments.participant);
      counts = store::Erase(writer, tombstones);
      if (!tombstones.empty()) store::AddAuditEntry(writer, {lab->id, "", "erase participant", InWords(counts)});
    });
    try {
      store::Scrub(writer);
    } catch (const store::DiskError& error) {
      Fail("the rows are erased, but the file may still hold their bytes: {}. Give the same command again.",
           error.what());
    }
  }
  if (tombstones.empty())
    Refuse("lab {} has no participant \"{}\"; --lab names another lab", lab->name, arguments.participant);
  return counts;
}

}  // namespace

void AddParticipantCommands(CLI::App& app) {
  const auto arguments = std::make_shared<EraseArguments>();
  constexpr const char* kExamples =
      "Examples:\n  mirrorlab participant erase P01 --dry-run\n"
      "  mirrorlab participant erase P01 --db lab.db --lab north";
  CLI::App& participant =
      *app.add_subcommand("participant", "Erase a participant who withdraws")->require_subcommand(1);
  CLI::App& erase =
      *participant.footer(kExamples)->add_subcommand("erase", "Erase all of a participant's data, for good");
  erase.footer(kExamples);
  erase.add_option("pseudonym", arguments->participant, "The participant")->required()->check(Utf8());
  AddPlaceOptions(erase, arguments->place);
  erase.add_option("--lab", arguments->lab, "For the admin, or with --db: whose participant [your own]")->check(Utf8());
  erase.add_flag("--dry-run", arguments->dry_run, "Only count what would go");
  erase.add_flag("--json", arguments->json, "Print JSON");
  erase.callback([arguments] {
    const store::ErasureCounts counts = (arguments->place.database.empty() ? EraseOnServer : EraseInFile)(*arguments);
    if (!arguments->json)
      return fmt::print("{}: {}.\n", arguments->dry_run ? "Would erase" : "Erased", InWords(counts));
    PrintJson({{"erased", !arguments->dry_run},
               {"trials_removed", counts.trials_removed},
               {"trials_redacted", counts.trials_redacted},
               {"signatures_removed", counts.signatures_removed},
               {"sessions_aborted", counts.sessions_aborted}});
  });
}

}  // namespace mirrorlab::cli
