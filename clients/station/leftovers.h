#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "clients/station/options.h"
#include "mirrorlab/v1/station_service.pb.h"

/// Spools that killed or stopped clients left behind.
namespace mirrorlab::station {

/// How the spools of one seat's clients of one kind are named. It does not give the join code away.
std::string SpoolPrefix(v1::ClientKind kind, const std::string& join_code);

/// The spools in a folder of one kind of client, in use or not, oldest first.
std::vector<std::filesystem::path> ListSpools(const std::filesystem::path& folder, v1::ClientKind kind);

/// Sends a spool to its server and removes it, unless a client is using it. The server of `now` stands in for
/// the one that it recorded if `route` is that of its server. False if it was left for later; the log says why.
bool DeliverLeftover(const std::filesystem::path& file, const StationOptions& now, const std::string& route,
                     std::optional<int64_t> first_contact_ns, const std::function<bool()>& give_up);

}  // namespace mirrorlab::station
