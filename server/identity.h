#pragma once

#include "common/store/writer.h"
#include "server/api/context.h"
#include "server/server.h"

/// Who a server is. Call those that take a writer inside a transaction.
namespace mirrorlab::server {

/// @throws std::invalid_argument unless the options name a certificate and its key, or neither.
Tls LoadTls(const ServerOptions& options);

/// The host that invitations name, with the brackets of an IPv6 address.
std::string PublicHost(const ServerOptions& options);

/// Returns the server's short name.
std::string SettleName(store::Writer& writer, const ServerOptions& options);

void SettleAdminToken(store::Writer& writer, const ServerOptions& options);

}  // namespace mirrorlab::server
