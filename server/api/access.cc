#include "server/api/access.h"

#include <fmt/core.h>

#include <algorithm>

#include "common/base/clock.h"
#include "common/base/errors.h"
#include "common/base/identifiers.h"
#include "common/net/channel.h"
#include "server/session/effects.h"

namespace mirrorlab::server {
namespace {

/// Without the port, which a guesser could change for each try, and without gRPC's "ipv4:".
std::string HostOfPeer(std::string peer) {
  if (peer.starts_with("ipv")) peer.erase(0, peer.find(':') + 1);
  const bool has_port = std::ranges::count(peer, ':') == 1 || peer.starts_with('[') || peer.starts_with("%5B");
  return has_port ? peer.substr(0, peer.rfind(':')) : peer;
}

[[noreturn]] void RefuseSecret(const Context& server, const std::string& peer, const std::string& why) {
  RateLimit& limit = server.limits.wrong_secrets;
  if (limit.Allow(HostOfPeer(peer), MonotonicNs())) throw StatusError(grpc::UNAUTHENTICATED, why);
  throw StatusError(grpc::RESOURCE_EXHAUSTED,
                    fmt::format("too many wrong codes or tokens from this address; the limit is {}", limit.InWords()));
}

}  // namespace

const char* Name(Role role) {
  return role == Role::kAdmin ? "admin" : role == Role::kExperimenter ? "experimenter" : "analyst";
}

bool HasAdminToken(store::Reader& reader) {
  return reader.connection().Integer("SELECT 1 FROM tokens WHERE role = 'admin'").has_value();
}

bool IsAdminToken(store::Reader& reader, const std::string& token) {
  return reader.connection().Integer("SELECT 1 FROM tokens WHERE role = 'admin' AND hash = ?", Hash(token)).has_value();
}

void SetAdminToken(store::Writer& writer, const std::string& token) {
  writer.connection().Run("DELETE FROM tokens WHERE role = 'admin'");
  writer.connection().Run("INSERT INTO tokens (id, hash, role, created_at) VALUES (?, ?, 'admin', ?)", NewId(),
                          Hash(token), UtcText(UnixNs()));
}

Caller Authenticate(const Context& server, const std::string& authorization, const std::string& peer) {
  constexpr std::string_view kScheme = "Bearer ";
  if (!authorization.starts_with(kScheme)) {
    throw StatusError(grpc::UNAUTHENTICATED, "this needs a token. Set MIRRORLAB_TOKEN, or give --token-file.");
  }
  const auto reader = server.readers.Borrow();
  store::Query row = reader->connection().Select("SELECT role, lab_id, id, revoked_at FROM tokens WHERE hash = ?",
                                                 Hash(authorization.substr(kScheme.size())));
  if (!row.Next()) RefuseSecret(server, peer, "the token is wrong: this server does not know it");
  if (!row.Text(3).empty()) RefuseSecret(server, peer, "the token has been revoked");
  Caller caller{.lab_id = row.Text(1), .token_id = row.Text(2)};
  for (const Role role : {Role::kAdmin, Role::kExperimenter}) {
    if (row.Text(0) == Name(role)) caller.role = role;
  }
  return caller;
}

store::SeatOfSession RequireSeat(const Context& server, const v1::Hello& hello, const std::string& peer) {
  const auto reader = server.readers.Borrow();
  const bool resuming = !hello.credential().empty();
  const std::string hash = Hash(resuming ? hello.credential() : net::NormalizeJoinCode(hello.join_code()));
  const auto seat = resuming ? store::FindCredential(*reader, hash) : store::FindJoinCode(*reader, hash);
  store::Connection& db = reader->connection();
  if (seat && !resuming &&
      db.Integer("SELECT 1 FROM join_codes WHERE hash = ? AND expires_at <= ?", hash, UtcText(UnixNs()))) {
    throw StatusError(grpc::UNAUTHENTICATED, "the join code has expired. `mirrorlab session invite` makes a new one.");
  }
  if (seat) return *seat;
  if (db.Integer("SELECT 1 FROM erased_secrets WHERE hash = ?", hash)) {
    throw StatusError(grpc::PERMISSION_DENIED, net::kErasedMessage);
  }
  RefuseSecret(server, peer,
               resuming ? "this server does not know the station's credential"
                        : "the join code is wrong: this server does not know it");
}

store::Viewer ViewerOf(const Caller& caller) { return {.lab_id = caller.lab_id, .sees_all = caller.admin()}; }

store::TrialFilter Narrow(const Call& call, store::TrialFilter filter) {
  if (!call.caller.admin()) filter.visible_to = call.caller.lab_id;
  return filter;
}

bool MaySeeSession(const Call& call, const std::string& session_id) {
  return !session_id.empty() && !call.reader.ListTrials({.session_id = session_id, .limit = 1}).empty();
}

void RequireSteering(const Call& call, const std::string& session_id) {
  if (!MaySeeSession(call, session_id)) {
    Refuse("there is no session \"{}\". `mirrorlab session list` lists them.", session_id);
  }
  if (!call.caller.admin() &&
      !call.reader.connection().Integer("SELECT 1 FROM trials WHERE session_id = ? AND lab_id = ?", session_id,
                                        call.caller.lab_id)) {
    throw StatusError(grpc::PERMISSION_DENIED, "only the lab that runs a session may steer it");
  }
}

bool OwnsStudy(const Call& call, const std::string& study_id) {
  return call.reader.connection()
      .Integer("SELECT 1 FROM studies WHERE id = ? AND (lab_id = ? OR ?)", study_id, call.caller.lab_id,
               call.caller.admin())
      .has_value();
}

bool MayUseStudy(const Call& call, const std::string& study_id) {
  return OwnsStudy(call, study_id) ||
         call.reader.connection().Integer("SELECT 1 FROM study_shares WHERE study_id = ? AND lab_id = ?", study_id,
                                          call.caller.lab_id);
}

store::Lab RequireLab(const Call& call, const std::string& name_or_id) {
  const auto lab = store::FindLab(call.reader, name_or_id.empty() ? call.caller.lab_id : name_or_id);
  if (!lab || (!call.caller.admin() && lab->id != call.caller.lab_id)) {
    Refuse("there is no lab \"{}\". `mirrorlab lab list` lists them.", name_or_id);
  }
  return *lab;
}

void Audit(const Call& call, const std::string& action, const std::string& subject) {
  call.server.recorder.Commit(
      [caller = call.caller, action, subject](store::Writer& writer) { Audit(writer, caller, action, subject); });
}

void Audit(store::Writer& writer, const Caller& caller, const std::string& action, const std::string& subject) {
  store::AddAuditEntry(writer, {caller.lab_id, caller.token_id, action, subject});
}

}  // namespace mirrorlab::server
