#pragma once

#include <string>

#include "common/store/sessions.h"
#include "mirrorlab/v1/station_service.pb.h"

/// The one place that decides who may do what. A refusal throws StatusError.
namespace mirrorlab::server {

bool HasAdminToken(store::Reader& reader);
/// Replaces the admin's token. Only its hash is stored.
void SetAdminToken(store::Writer& writer, const std::string& token);

/// `authorization` is the header's or the metadata's value: "Bearer TOKEN".
void RequireToken(store::Reader& reader, const std::string& authorization);

/// The seat that a station's join code or credential stands for.
store::SeatOfSession RequireSeat(store::Reader& reader, const v1::Hello& hello);

/// NAME-xxxx-xxxx-xxxx: 60 random bits in characters that are hard to confuse.
std::string NewJoinCode(const std::string& server_name);

}  // namespace mirrorlab::server
