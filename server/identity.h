#pragma once

#include "common/store/writer.h"
#include "server/server.h"

/// What a server sets up in its database on first start. Call these inside a transaction.
namespace mirrorlab::server {

/// Returns the server's short name.
std::string SettleName(store::Writer& writer, const ServerOptions& options);

void SettleAdminToken(store::Writer& writer, const ServerOptions& options);

}  // namespace mirrorlab::server
