#pragma once

#include <toml++/toml.h>

#include <array>
#include <cstddef>
#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "common/base/errors.h"

/// Files of settings in TOML. The functions that read a value throw LineError.
namespace mirrorlab::formats {

struct LineError : std::invalid_argument {
  LineError(const toml::source_region& where, const std::string& cause)
      : std::invalid_argument(cause), line(where.begin.line) {}
  size_t line;
};

/// Runs `read`, and gives whatever it refuses the node's line.
template <typename Read>
auto AtLineOf(const toml::node& node, const Read& read) {
  try {
    return read();
  } catch (const LineError&) {
    throw;
  } catch (const std::invalid_argument& error) {
    throw LineError(node.source(), error.what());
  }
}

/// The items of a list, or the one value. If `tuples`, one value is itself a list, of numbers.
std::vector<const toml::node*> Alternatives(const toml::node& node, std::string_view key, bool tuples = false);

double NumberOf(const toml::node& node, std::string_view key);
std::string TextOf(const toml::node& node, std::string_view key);

template <size_t kCount>
std::array<double, kCount> NumbersOf(const toml::node& node, std::string_view key) {
  const toml::array* list = node.as_array();
  if (list == nullptr || list->size() != kCount) {
    throw LineError(node.source(), fmt::format("{} must be {} numbers in brackets", key, kCount));
  }
  std::array<double, kCount> numbers{};
  for (size_t i = 0; i < kCount; ++i) numbers[i] = NumberOf((*list)[i], key);
  return numbers;
}

/// Refuses a key that is not in `known`, which has a space after each key.
void CheckKeys(const toml::table& table, std::string_view known, std::string_view place);

/// Whether DecodeText has to guess that the bytes are Windows-1252.
bool InCodePage(const std::string& bytes);

/// Parses a file as people save and paste it, and hands it to `read`. `kind` is as in "a sweep file".
/// @throws std::invalid_argument with the file's name and the line, for bad TOML and for a LineError.
void ReadToml(std::string bytes, const std::string& name, std::string_view kind,
              const std::function<void(const toml::table&)>& read);

}  // namespace mirrorlab::formats
