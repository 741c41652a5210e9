#include <future>
#include <set>

#include "common/base/errors.h"
#include "common/store/erasure.h"
#include "server/api/access.h"
#include "server/api/labs.h"

namespace mirrorlab::server {
namespace {

std::set<std::string> SessionsWith(store::Connection& db, const std::vector<store::Tombstone>& tombstones) {
  std::set<std::string> ids;
  for (const store::Tombstone& stone : tombstones) {
    store::Query row = db.Select("SELECT session_id FROM trials WHERE id = ? AND session_id != ''", stone.trial_id);
    if (row.Next()) ids.insert(row.Text(0));
  }
  return ids;
}

/// Runs Scrub on the recorder's thread, just after a commit and so outside any transaction.
void ScrubBetweenCommits(Recorder& recorder) {
  const auto writer = std::make_shared<store::Writer*>();
  const auto scrub = std::make_shared<std::packaged_task<void()>>([writer] { store::Scrub(**writer); });
  std::future<void> done = scrub->get_future();
  recorder.Submit([writer](store::Writer& given) { *writer = &given; },
                  [scrub](const std::exception_ptr&) { (*scrub)(); });
  try {
    while (done.wait_for(std::chrono::seconds(1)) != std::future_status::ready) {
      if (!recorder.healthy()) throw store::DiskError("the server cannot write to its disk");
    }
    done.get();
  } catch (const store::DiskError& error) {
    throw StatusError(grpc::UNAVAILABLE,
                      fmt::format("the rows are erased, but the file may still hold their bytes: {}. "
                                  "Give the same command again.",
                                  error.what()));
  }
}

}  // namespace

v1::EraseParticipantResponse Handle(const Call& call, const v1::EraseParticipantRequest& request) {
  const store::Lab lab = RequireLab(call, request.lab());
  store::Reader all(call.reader.connection());  // Copies of a signature may be in other labs' trials.
  const std::vector<store::Tombstone> found = store::FindParticipant(all, lab.id, request.participant());
  if (found.empty()) {
    if (!request.dry_run()) ScrubBetweenCommits(call.server.recorder);  // An earlier erasure may be unfinished.
    Refuse("lab {} has no participant \"{}\"", lab.name, request.participant());
  }
  const auto counts = std::make_shared<store::ErasureCounts>(store::CountErasure(all, found));
  if (!request.dry_run()) {
    const std::set<std::string> sessions = SessionsWith(all.connection(), found);
    call.server.registry.WithEvicted(sessions, [&] {
      call.server.recorder.Commit([=, caller = call.caller](store::Writer& writer) {
        const auto tombstones = store::FindParticipant(writer.reader(), lab.id, request.participant());
        if (!std::ranges::includes(sessions, SessionsWith(writer.connection(), tombstones))) {
          throw StatusError(grpc::ABORTED, "another session took up the participant just now. Try again.");
        }
        *counts = store::Erase(writer, tombstones);
        store::AddAuditEntry(writer, {lab.id, caller.token_id, "erase participant", store::InWords(*counts)});
      });
    });
    ScrubBetweenCommits(call.server.recorder);
  }
  v1::EraseParticipantResponse response;
  response.set_trials_removed(counts->trials_removed);
  response.set_trials_redacted(counts->trials_redacted);
  response.set_signatures_removed(counts->signatures_removed);
  response.set_sessions_aborted(counts->sessions_aborted);
  return response;
}

}  // namespace mirrorlab::server
