#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "common/formats/toml/values.h"

/// The values of a study file's keys. Each function throws LineError.
namespace mirrorlab::study {

template <typename... Args>
[[noreturn]] void RefuseAt(const toml::node& node, fmt::format_string<Args...> format, Args&&... args) {
  throw formats::LineError(node.source(), fmt::format(format, std::forward<Args>(args)...));
}

/// A key's value, if the file gives one. Without one, each function returns `otherwise`, or nothing.
struct Value {
  const toml::node* node = nullptr;
  std::string_view key;

  static Value In(const toml::table& table, std::string_view key) { return {table.get(key), key}; }
  explicit operator bool() const { return node != nullptr; }

  [[nodiscard]] bool Flag(bool otherwise) const;
  [[nodiscard]] int64_t Whole(int64_t lowest, int64_t highest, int64_t otherwise) const;
  [[nodiscard]] int64_t Nanoseconds(double lowest_s, double highest_s, double otherwise_s) const;
  /// One short line, without the spaces at its ends.
  [[nodiscard]] std::string Label(std::string_view otherwise = "") const;
  /// Any number of lines, without the blank space at its ends.
  [[nodiscard]] std::string Prose(size_t most_bytes) const;
  /// One of `words`, the first if there is no value.
  [[nodiscard]] std::string_view Word(std::initializer_list<std::string_view> words) const;
  /// 0xRRGGBB. @pre There is a value.
  [[nodiscard]] uint32_t Colour() const;
  /// The items of a list, or the one value.
  [[nodiscard]] std::vector<Value> Items() const;
  /// One value for all of `count`, or a list with one for each. `what` is as in "participant".
  [[nodiscard]] Value For(int index, int count, std::string_view what) const;
  /// The tables under the lines [[key]]. `header` is how such a line is written.
  [[nodiscard]] std::vector<const toml::table*> Tables(std::string_view header) const;
};

/// In lower case, with hyphens for spaces and underscores, so that a fixed word may be typed in any of these ways.
std::string AsWord(std::string_view text);

}  // namespace mirrorlab::study
