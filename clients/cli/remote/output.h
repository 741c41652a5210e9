#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

namespace mirrorlab::cli {

using Json = nlohmann::ordered_json;

void PrintJson(const Json& json);

using Row = std::vector<std::string>;
/// Aligned columns under the first row, leaving out those with nothing in them. If there is no other row, `if_empty`
/// goes to standard error.
void PrintColumns(const std::vector<Row>& rows, const std::string& if_empty);

/// "2026-03-14 09:26" from a stored time.
std::string ShortTime(const std::string& utc);

}  // namespace mirrorlab::cli
