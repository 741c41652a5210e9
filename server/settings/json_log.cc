#include "server/settings/json_log.h"

#include <spdlog/formatter.h>
#include <spdlog/spdlog.h>

#include <nlohmann/json.hpp>

#include "common/base/clock.h"

namespace mirrorlab::server {
namespace {

class JsonFormatter final : public spdlog::formatter {
 public:
  void format(const spdlog::details::log_msg& entry, spdlog::memory_buf_t& out) override {
    const spdlog::string_view_t level = spdlog::level::to_string_view(entry.level);
    const nlohmann::ordered_json json{
        {"time", UtcText(std::chrono::nanoseconds(entry.time.time_since_epoch()).count())},
        {"level", std::string(level.data(), level.size())},
        {"message", std::string(entry.payload.data(), entry.payload.size())}};
    const std::string line = json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + '\n';
    out.append(line.data(), line.data() + line.size());
  }

  [[nodiscard]] std::unique_ptr<spdlog::formatter> clone() const override { return std::make_unique<JsonFormatter>(); }
};

}  // namespace

void LogAsJson() { spdlog::set_formatter(std::make_unique<JsonFormatter>()); }

}  // namespace mirrorlab::server
