#include "server/api/labs.h"

#include <algorithm>

#include "common/base/clock.h"
#include "common/base/errors.h"
#include "common/base/identifiers.h"
#include "server/api/access.h"
#include "server/api/checks.h"

namespace mirrorlab::server {
namespace {

constexpr std::pair<Role, v1::TokenRole> kWireRoles[] = {{Role::kAdmin, v1::TOKEN_ROLE_ADMIN},
                                                         {Role::kExperimenter, v1::TOKEN_ROLE_EXPERIMENTER},
                                                         {Role::kAnalyst, v1::TOKEN_ROLE_ANALYST}};

v1::TokenRole RoleNamed(const std::string& name) {
  for (const auto& [role, on_wire] : kWireRoles) {
    if (name == Name(role)) return on_wire;
  }
  return v1::TOKEN_ROLE_UNSPECIFIED;
}

/// From the row's first three columns.
v1::Lab LabIn(const store::Query& row) { return ToWire({row.Text(0), row.Text(1), row.Text(2)}); }

v1::CreateTokenResponse NewToken(const store::Lab& lab, Role role, const std::string& label) {
  v1::CreateTokenResponse made;
  made.set_token(RandomText(32));
  v1::TokenSummary& summary = *made.mutable_summary();
  summary.set_id(NewId());
  *summary.mutable_lab() = ToWire(lab);
  summary.set_role(RoleNamed(Name(role)));
  summary.set_label(label);
  summary.set_created_at(UtcText(UnixNs()));
  return made;
}

void StoreToken(store::Writer& writer, const Caller& by, const v1::CreateTokenResponse& made) {
  const v1::TokenSummary& token = made.summary();
  const char* role = Name(token.role() == v1::TOKEN_ROLE_ANALYST ? Role::kAnalyst : Role::kExperimenter);
  writer.connection().Run("INSERT INTO tokens (id, hash, role, created_at, lab_id, label) VALUES (?, ?, ?, ?, ?, ?)",
                          token.id(), Hash(made.token()), role, token.created_at(), token.lab().id(), token.label());
  store::AddAuditEntry(writer,
                       {token.lab().id(), by.token_id, "create token", fmt::format("{} ({})", token.id(), role)});
}

}  // namespace

v1::Lab ToWire(const store::Lab& lab) {
  v1::Lab out;
  out.set_id(lab.id);
  out.set_name(lab.name);
  out.set_created_at(lab.created_at);
  return out;
}

v1::WhoAmIResponse Handle(const Call& call, const v1::WhoAmIRequest&) {
  v1::WhoAmIResponse response;
  response.set_role(RoleNamed(Name(call.caller.role)));
  *response.mutable_lab() = ToWire(RequireLab(call, ""));
  response.set_token_id(call.caller.token_id);
  response.set_server_name(call.server.name);
  return response;
}

v1::AddLabResponse Handle(const Call& call, const v1::AddLabRequest& request) {
  CheckLabel("a lab's name", request.name());
  if (request.name().find_first_not_of(' ') == std::string::npos) Refuse("a lab needs a name");
  const store::Lab lab{NewId(), request.name(), UtcText(UnixNs())};
  const v1::CreateTokenResponse made = NewToken(lab, Role::kExperimenter, "first");
  call.server.recorder.Commit([lab, made, caller = call.caller](store::Writer& writer) {
    if (store::FindLab(writer.reader(), lab.name)) Refuse("there is a lab named \"{}\" already", lab.name);
    writer.connection().Run("INSERT INTO labs VALUES (?, ?, ?)", lab.id, lab.name, lab.created_at);
    store::AddAuditEntry(writer, {lab.id, caller.token_id, "add lab", lab.name});
    StoreToken(writer, caller, made);
  });
  v1::AddLabResponse response;
  *response.mutable_lab() = ToWire(lab);
  response.set_token(made.token());
  response.set_token_id(made.summary().id());
  return response;
}

v1::ListLabsResponse Handle(const Call& call, const v1::ListLabsRequest&) {
  v1::ListLabsResponse response;
  store::Query row = call.reader.connection().Select(
      "SELECT id, name, created_at FROM labs WHERE id != '' AND (? OR id = ?) ORDER BY name", call.caller.admin(),
      call.caller.lab_id);
  while (row.Next()) *response.add_labs() = LabIn(row);
  return response;
}

v1::CreateTokenResponse Handle(const Call& call, const v1::CreateTokenRequest& request) {
  CheckLabel("a token's label", request.label());
  const store::Lab lab = RequireLab(call, request.lab());
  const bool analyst = request.role() == v1::TOKEN_ROLE_ANALYST;
  if (!analyst && request.role() != v1::TOKEN_ROLE_EXPERIMENTER && request.role() != v1::TOKEN_ROLE_UNSPECIFIED) {
    Refuse("a new token is an experimenter's or an analyst's; the server's --new-admin-token replaces the admin's");
  }
  v1::CreateTokenResponse made = NewToken(lab, analyst ? Role::kAnalyst : Role::kExperimenter, request.label());
  call.server.recorder.Commit([made, caller = call.caller](store::Writer& writer) {
    // Each token has its own allowance of calls, so their number needs a limit too.
    constexpr int kMostTokens = 200;
    if (writer.connection().Integer("SELECT count(*) FROM tokens WHERE lab_id = ? AND revoked_at = ''",
                                    made.summary().lab().id()) >= kMostTokens) {
      Refuse("the lab has its limit of {} tokens. Revoke one first.", kMostTokens);
    }
    StoreToken(writer, caller, made);
  });
  return made;
}

v1::ListTokensResponse Handle(const Call& call, const v1::ListTokensRequest& request) {
  v1::ListTokensResponse response;
  store::Query row = call.reader.connection().Select(
      "SELECT l.id, name, l.created_at, t.id, role, label, t.created_at, revoked_at FROM tokens t "
      "JOIN labs l ON l.id = lab_id WHERE (? OR lab_id = ?) AND (? OR role != 'admin') ORDER BY t.rowid",
      call.caller.admin() && request.lab().empty(), RequireLab(call, request.lab()).id, call.caller.admin());
  while (row.Next()) {
    v1::TokenSummary& token = *response.add_tokens();
    *token.mutable_lab() = LabIn(row);
    token.set_id(row.Text(3));
    token.set_role(RoleNamed(row.Text(4)));
    token.set_label(row.Text(5));
    token.set_created_at(row.Text(6));
    token.set_revoked_at(row.Text(7));
  }
  return response;
}

v1::RevokeTokenResponse Handle(const Call& call, const v1::RevokeTokenRequest& request) {
  const auto tokens = Handle(call, v1::ListTokensRequest()).tokens();
  const auto found = std::find_if(tokens.begin(), tokens.end(),
                                  [&](const v1::TokenSummary& token) { return token.id() == request.token_id(); });
  // What was given is not repeated, since it may be the token itself in place of its id.
  if (found == tokens.end()) Refuse("there is no token with that id. `mirrorlab token list` lists them.");
  if (found->role() == v1::TOKEN_ROLE_ADMIN) {
    Refuse("the admin's token cannot be revoked; start the server with --new-admin-token to replace it");
  }
  call.server.recorder.Commit([token = *found, caller = call.caller](store::Writer& writer) {
    if (writer.connection().Run("UPDATE tokens SET revoked_at = ? WHERE id = ? AND revoked_at = ''", UtcText(UnixNs()),
                                token.id()) > 0) {
      store::AddAuditEntry(writer, {token.lab().id(), caller.token_id, "revoke token", token.id()});
    }
  });
  return {};
}

v1::ListAuditResponse Handle(const Call& call, const v1::ListAuditRequest& request) {
  constexpr uint32_t kUsualEntries = 1000;
  v1::ListAuditResponse response;
  store::Query row = call.reader.connection().Select(
      fmt::format(
          "SELECT a.lab_id, name, l.created_at, number, at, token_id, iif(role = 'admin', 'admin', label), "
          "action, subject FROM audit a LEFT JOIN labs l ON l.id = a.lab_id LEFT JOIN tokens t ON t.id = token_id "
          "WHERE {} number < ?2 ORDER BY number DESC LIMIT ?3",
          call.caller.admin() ? "" : "a.lab_id = ?1 AND"),
      call.caller.lab_id, request.before() > 0 ? request.before() : INT64_MAX,
      request.limit() > 0 ? request.limit() : kUsualEntries);
  while (row.Next()) {
    v1::AuditEntry& entry = *response.add_entries();
    *entry.mutable_lab() = LabIn(row);
    entry.set_number(row.Integer(3));
    entry.set_at(row.Text(4));
    entry.set_token_id(row.Text(5));
    entry.set_token_label(row.Text(6));
    entry.set_action(row.Text(7));
    entry.set_subject(row.Text(8));
  }
  std::reverse(response.mutable_entries()->begin(), response.mutable_entries()->end());
  return response;
}

}  // namespace mirrorlab::server
