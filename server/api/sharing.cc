#include "common/base/errors.h"
#include "server/api/access.h"
#include "server/api/labs.h"

namespace mirrorlab::server {
namespace {

/// The id of a study that the caller owns. For the admin, who owns all, their own comes first.
std::string OwnStudyId(const Call& call, const std::string& name_or_id) {
  store::Query row = call.reader.connection().Select(
      "SELECT id FROM studies WHERE id = ?1 OR (name = ?1 AND lab_id = ?2) ORDER BY id = ?1 DESC", name_or_id,
      call.caller.lab_id);
  if (!row.Next() || !OwnsStudy(call, row.Text(0))) {
    Refuse("you have no study \"{}\" of your own. `mirrorlab study list` lists them.", name_or_id);
  }
  return row.Text(0);
}

store::Lab LabToShareWith(const Call& call, const v1::ShareRequest& request) {
  const auto lab = request.lab().empty() ? std::nullopt : store::FindLab(call.reader, request.lab());
  if (!lab) Refuse("there is no lab \"{}\" to share with. Ask that lab or the admin for its name.", request.lab());
  return *lab;
}

v1::ShareResponse SharedWith(store::Query row) {
  v1::ShareResponse response;
  while (row.Next()) *response.add_labs() = ToWire({row.Text(0), row.Text(1), row.Text(2)});
  return response;
}

v1::ShareResponse ShareStudy(const Call& call, const v1::ShareRequest& request) {
  const std::string id = OwnStudyId(call, request.study());
  call.server.recorder.Commit([id, lab = LabToShareWith(call, request), withdraw = request.withdraw(),
                               caller = call.caller](store::Writer& writer) {
    writer.connection().Run(withdraw ? "DELETE FROM study_shares WHERE study_id = ? AND lab_id = ?"
                                     : "INSERT OR IGNORE INTO study_shares VALUES (?, ?)",
                            id, lab.id);
    Audit(writer, caller, withdraw ? "unshare study" : "share study", fmt::format("{} with {}", id, lab.name));
  });
  return SharedWith(call.reader.connection().Select(
      "SELECT id, name, created_at FROM labs JOIN study_shares ON lab_id = id WHERE study_id = ? ORDER BY name", id));
}

v1::ShareResponse ShareSignature(const Call& call, const v1::ShareRequest& request) {
  const auto entry = call.reader.FindSignature(request.signature());
  if (!entry || (!call.caller.admin() && entry->lab_id != call.caller.lab_id)) {
    Refuse("you have no signature \"{}\" of your own. `mirrorlab signature list` shows the library.",
           request.signature());
  }
  call.server.recorder.Commit([entry = *entry, lab = LabToShareWith(call, request), withdraw = request.withdraw(),
                               caller = call.caller](store::Writer& writer) {
    writer.connection().Run(withdraw ? "DELETE FROM signature_shares WHERE owner_id = ? AND name = ? AND lab_id = ?"
                                     : "INSERT OR IGNORE INTO signature_shares VALUES (?, ?, ?)",
                            entry.lab_id, entry.name_in_lab, lab.id);
    store::AddAuditEntry(writer, {entry.lab_id, caller.token_id, withdraw ? "unshare signature" : "share signature",
                                  fmt::format("{} with {}", entry.signature_id, lab.name)});
  });
  return SharedWith(call.reader.connection().Select(
      "SELECT id, l.name, created_at FROM labs l JOIN signature_shares s ON lab_id = id "
      "WHERE owner_id = ? AND s.name = ? ORDER BY l.name",
      entry->lab_id, entry->name_in_lab));
}

}  // namespace

v1::ShareResponse Handle(const Call& call, const v1::ShareRequest& request) {
  if (request.what_case() == v1::ShareRequest::WHAT_NOT_SET) Refuse("name a signature or a study to share");
  return request.what_case() == v1::ShareRequest::kStudy ? ShareStudy(call, request) : ShareSignature(call, request);
}

}  // namespace mirrorlab::server
