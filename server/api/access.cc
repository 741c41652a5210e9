#include "server/api/access.h"

#include <fmt/core.h>

#include "common/base/clock.h"
#include "common/base/identifiers.h"
#include "common/net/channel.h"
#include "server/session/effects.h"

namespace mirrorlab::server {

bool HasAdminToken(store::Reader& reader) {
  return reader.connection().Integer("SELECT 1 FROM tokens WHERE role = 'admin'").has_value();
}

void SetAdminToken(store::Writer& writer, const std::string& token) {
  writer.connection().Run("DELETE FROM tokens WHERE role = 'admin'");
  writer.connection().Run("INSERT INTO tokens (id, hash, role, created_at) VALUES (?, ?, 'admin', ?)", NewId(),
                          Hash(token), UtcText(UnixNs()));
}

void RequireToken(store::Reader& reader, const std::string& authorization) {
  constexpr std::string_view kScheme = "Bearer ";
  if (!authorization.starts_with(kScheme)) {
    throw StatusError(grpc::UNAUTHENTICATED, "this needs a token. Set MIRRORLAB_TOKEN, or give --token-file.");
  }
  if (!reader.connection().Integer("SELECT 1 FROM tokens WHERE hash = ?", Hash(authorization.substr(kScheme.size())))) {
    throw StatusError(grpc::UNAUTHENTICATED, "the token is wrong: this server does not know it");
  }
}

store::SeatOfSession RequireSeat(store::Reader& reader, const v1::Hello& hello) {
  const bool resuming = !hello.credential().empty();
  const auto seat = resuming ? store::FindCredential(reader, Hash(hello.credential()))
                             : store::FindJoinCode(reader, Hash(net::NormalizeJoinCode(hello.join_code())));
  if (seat) return *seat;
  throw StatusError(grpc::UNAUTHENTICATED, resuming ? "this server does not know the station's credential"
                                                    : "the join code is wrong: this server does not know it");
}

std::string NewJoinCode(const std::string& server_name) {
  return fmt::format("{}-{}-{}-{}", server_name, RandomText(4), RandomText(4), RandomText(4));
}

}  // namespace mirrorlab::server
