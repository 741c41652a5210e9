#pragma once

#include <string>

#include "common/store/labs.h"
#include "common/store/sessions.h"
#include "mirrorlab/v1/station_service.pb.h"
#include "server/api/call.h"

/// Who may do what, with the rules in methods.cc. A refusal throws StatusError; but what the caller may not see
/// throws the same std::invalid_argument as what does not exist.
namespace mirrorlab::server {

const char* Name(Role role);

bool HasAdminToken(store::Reader& reader);
bool IsAdminToken(store::Reader& reader, const std::string& token);
/// Replaces the admin's token. Only its hash is stored.
void SetAdminToken(store::Writer& writer, const std::string& token);

/// `authorization` is the header's or the metadata's value: "Bearer TOKEN". `peer` is the sender's address, in any
/// usual form, with or without a port.
Caller Authenticate(const Context& server, const std::string& authorization, const std::string& peer);

/// The seat that a station's join code or credential stands for.
store::SeatOfSession RequireSeat(const Context& server, const v1::Hello& hello, const std::string& peer);

store::Viewer ViewerOf(const Caller& caller);

/// The filter, for only the caller's lab's trials and those of the studies that it owns. `call.reader` does this by
/// itself; any other reader needs it.
store::TrialFilter Narrow(const Call& call, store::TrialFilter filter);

bool MaySeeSession(const Call& call, const std::string& session_id);
/// Only a session's own lab and the admin steer it.
void RequireSteering(const Call& call, const std::string& session_id);

/// The admin counts as every study's owner.
bool OwnsStudy(const Call& call, const std::string& study_id);
/// It is the caller's, or shared with the caller's lab.
bool MayUseStudy(const Call& call, const std::string& study_id);

/// The lab that a request names: the caller's own if it names none, and another only for the admin.
store::Lab RequireLab(const Call& call, const std::string& name_or_id);

/// Adds to the audit log and waits for the disk. The action is a verb and a noun, such as "load study".
void Audit(const Call& call, const std::string& action, const std::string& subject);
/// The same, within a transaction.
void Audit(store::Writer& writer, const Caller& caller, const std::string& action, const std::string& subject);

}  // namespace mirrorlab::server
