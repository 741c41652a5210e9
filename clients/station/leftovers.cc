#include "clients/station/leftovers.h"

#include <spdlog/spdlog.h>

#include "clients/station/uplink.h"
#include "common/base/errors.h"
#include "common/base/identifiers.h"
#include "common/net/channel.h"

namespace mirrorlab::station {
namespace {

const char* KindPrefix(v1::ClientKind kind) { return kind == v1::CLIENT_KIND_CAPTURE ? "capture-" : "display-"; }

}  // namespace

std::string SpoolPrefix(v1::ClientKind kind, const std::string& join_code) {
  // 40 bits of a hash of 60: enough to tell seats apart, too few to find the code.
  return fmt::format("{}{}-", KindPrefix(kind), IdOf("spool " + join_code).substr(0, 8));
}

std::vector<std::filesystem::path> ListSpools(const std::filesystem::path& folder, v1::ClientKind kind) {
  std::multimap<std::filesystem::file_time_type, std::filesystem::path> by_age;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
    if (entry.path().extension() == kSpoolExtension && entry.path().filename().string().starts_with(KindPrefix(kind))) {
      by_age.emplace(entry.last_write_time(ignored), entry.path());
    }
  }
  std::vector<std::filesystem::path> files;
  files.reserve(by_age.size());
  for (auto& [time, file] : by_age) files.push_back(std::move(file));
  return files;
}

bool DeliverLeftover(const std::filesystem::path& file, const StationOptions& now, const std::string& route,
                     std::optional<int64_t> first_contact_ns, const std::function<bool()>& give_up) try {
  std::unique_ptr<Spool> spool = Spool::Recover(file);
  if (!spool) return false;
  if (spool->all_acknowledged()) return true;
  const v1::SpoolHeader header = spool->header();
  // Its server may have moved, or have a new certificate. But a short name alone is no reason to trust another one.
  const bool same =
      net::RouteOf(header.credential()) == route &&
      (header.trust().empty() || header.trust() == now.trust || (header.server() == now.server && !now.trust.empty()));
  Uplink::Options options{.server = same ? now.server : header.server(),
                          .first_contact_ns = first_contact_ns,
                          .trust = same ? now.trust : header.trust()};
  options.hello.set_kind(header.kind());
  options.hello.set_deliver_only(true);
  spdlog::info("sending what an earlier run left in {}", file.string());
  Uplink uplink(options, std::move(spool));
  while (!uplink.all_acknowledged()) {
    if (const std::string failure = uplink.state()->failure; !failure.empty()) Fail("{}", failure);
    if (StopRequested() || give_up()) Fail("it was not all acknowledged");
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  return true;
} catch (const std::exception& error) {
  spdlog::warn("{} is kept for the next start: {}", file.string(), error.what());
  return false;
}

}  // namespace mirrorlab::station
