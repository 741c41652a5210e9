#pragma once

#include <nlohmann/json.hpp>
#include <string>

namespace mirrorlab::cli {

/// One line. A name that is not UTF-8 is mended instead of refused.
inline std::string JsonLine(const nlohmann::ordered_json& value) {
  return value.dump(-1, ' ', false, nlohmann::ordered_json::error_handler_t::replace) + '\n';
}

}  // namespace mirrorlab::cli
