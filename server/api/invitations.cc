#include "common/base/clock.h"
#include "common/base/errors.h"
#include "common/base/identifiers.h"
#include "common/net/invitation.h"
#include "server/api/access.h"
#include "server/api/labs.h"

namespace mirrorlab::server {

v1::InviteResponse NewInvitation(const Context& server) {
  v1::InviteResponse made;
  made.set_join_code(fmt::format("{}-{}-{}-{}", server.name, RandomText(4), RandomText(4), RandomText(4)));
  made.set_invitation(net::ToText({.code = made.join_code(),
                                   .address = fmt::format("{}:{}", server.public_host, server.public_port.load()),
                                   .trust = server.tls.fingerprint}));
  made.set_expires_at(UtcText(UnixNs() + server.code_lifetime_ns));
  return made;
}

v1::InviteResponse Handle(const Call& call, const v1::InviteRequest& request) {
  RequireSteering(call, request.session_id());
  v1::InviteResponse made = NewInvitation(call.server);
  call.server.recorder.Commit([made, request, caller = call.caller](store::Writer& writer) {
    store::Connection& db = writer.connection();
    if (!db.Integer("SELECT 1 FROM sessions WHERE id = ? AND ended_at = ''", request.session_id())) {
      Refuse("the session is over");
    }
    if (db.Run("UPDATE join_codes SET hash = ?, expires_at = ? WHERE session_id = ? AND station = ?",
               Hash(made.join_code()), made.expires_at(), request.session_id(), request.station()) == 0) {
      Refuse("the session has no station {}", request.station());
    }
    Audit(writer, caller, "invite station", fmt::format("{} of {}", request.station(), request.session_id()));
  });
  return made;
}

}  // namespace mirrorlab::server
