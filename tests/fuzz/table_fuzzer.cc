#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <functional>
#include <stdexcept>

#include "common/formats/table.h"

namespace {

void Require(bool holds) {
  if (!holds) std::abort();
}

void ReadAndCheck(const std::string& bytes, const mirrorlab::formats::TableOptions& options) {
  try {
    const mirrorlab::formats::Recording recording = mirrorlab::formats::ParseTable(bytes, "f", options);
    const std::vector<double>& t_s = recording.t_s;
    Require(t_s.size() >= 2 && t_s[0] == 0 && t_s.back() <= mirrorlab::formats::kLongestSpanS);
    Require(std::adjacent_find(t_s.begin(), t_s.end(), std::greater_equal()) == t_s.end());
    Require(!recording.positions.empty() || !recording.velocities.empty());
    for (const mirrorlab::formats::Column& column : recording.positions) {
      Require(column.values.size() == t_s.size());
      for (const double value : column.values) Require(!std::isinf(value));
    }
  } catch (const std::invalid_argument& refusal) {
    const std::string_view message = refusal.what();
    Require(message.starts_with("f") && message.find_first_of("\r\n") == std::string_view::npos);
  }
}

}  // namespace

/// Any bytes give a sound recording, or a refusal of one line that names the file.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const std::vector<mirrorlab::formats::TableOptions> options = {
      {}, {.rate_hz = 100}, {.columns = {"x2"}}, {.time_column = "2", .columns = {"1", "hand"}}};
  ReadAndCheck(std::string(data, data + size), options[size % options.size()]);
  return 0;
}
