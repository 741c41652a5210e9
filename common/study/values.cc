#include "common/study/values.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "common/base/units.h"
#include "common/formats/text.h"

namespace mirrorlab::study {
namespace {

bool IsControl(unsigned char byte) { return byte < ' ' || byte == 0x7f; }

}  // namespace

bool Value::Flag(bool otherwise) const {
  if (node == nullptr) return otherwise;
  if (!node->is_boolean()) RefuseAt(*node, "{} must be true or false, without quotes", key);
  return node->as_boolean()->get();
}

int64_t Value::Whole(int64_t lowest, int64_t highest, int64_t otherwise) const {
  if (node == nullptr) return otherwise;
  const double value = formats::NumberOf(*node, key);
  if (!(value >= static_cast<double>(lowest) && value <= static_cast<double>(highest)) || value != std::floor(value)) {
    RefuseAt(*node, "{} is {}, but must be a whole number from {} to {}", key, value, lowest, highest);
  }
  return static_cast<int64_t>(value);
}

int64_t Value::Nanoseconds(double lowest_s, double highest_s, double otherwise_s) const {
  if (node == nullptr) return ToNanoseconds(otherwise_s);
  const double value_s = formats::NumberOf(*node, key);
  if (!(value_s >= lowest_s && value_s <= highest_s)) {
    RefuseAt(*node, "{} is {}, but must be from {} to {} seconds", key, value_s, lowest_s, highest_s);
  }
  return ToNanoseconds(value_s);
}

std::string Value::Prose(size_t most_bytes) const {
  if (node == nullptr) return "";
  if (!node->is_string()) RefuseAt(*node, "{} must be some text in quotes", key);
  std::string text = node->as_string()->get();
  constexpr const char* kBlank = " \t\r\n";
  text.erase(text.find_last_not_of(kBlank) + 1);
  text.erase(0, text.find_first_not_of(kBlank));
  if (text.size() > most_bytes) RefuseAt(*node, "{} has {} bytes, and the limit is {}", key, text.size(), most_bytes);
  if (std::ranges::any_of(text, [](char c) { return IsControl(c) && c != '\n' && c != '\t'; })) {
    RefuseAt(*node, "{} has a control character; put text with a backslash in 'single quotes'", key);
  }
  return text;
}

std::string Value::Label(std::string_view otherwise) const {
  if (node == nullptr) return std::string(otherwise);
  constexpr size_t kLongestBytes = 200;
  std::string text = Prose(kLongestBytes);
  if (text.empty() || std::ranges::any_of(text, IsControl)) RefuseAt(*node, "{} must be one line of text", key);
  return text;
}

std::string_view Value::Word(std::initializer_list<std::string_view> words) const {
  if (node == nullptr) return *words.begin();
  const std::string given = Label();
  const auto* found = std::ranges::find(words, AsWord(given));
  if (found != words.end()) return *found;
  RefuseAt(*node, "{} is \"{}\", but must be one of: {}", key, formats::Excerpt(given), fmt::join(words, ", "));
}

uint32_t Value::Colour() const {
  const std::string text = Label();
  const char* end = text.data() + text.size();
  uint32_t rgb = 0;
  if (text.size() == 7 && text[0] == '#' && std::from_chars(text.data() + 1, end, rgb, 16).ptr == end) return rgb;
  RefuseAt(*node, "{} is \"{}\", but must be red, green and blue in hexadecimal, as in \"#E69F00\"", key,
           formats::Excerpt(text));
}

std::vector<Value> Value::Items() const {
  if (node == nullptr) return {};
  if (!node->is_array()) return {*this};
  std::vector<Value> items;
  for (const toml::node& item : *node->as_array()) items.push_back({&item, key});
  return items;
}

Value Value::For(int index, int count, std::string_view what) const {
  if (node == nullptr || !node->is_array()) return *this;
  const std::vector<Value> items = Items();
  if (std::ssize(items) == count) return items[index];
  RefuseAt(*node, "{} has {} items; give one value for all, or a list of {}, one for each {}", key, items.size(), count,
           what);
}

std::vector<const toml::table*> Value::Tables(std::string_view header) const {
  if (node != nullptr && !node->is_array_of_tables()) RefuseAt(*node, "begin each {} with a line {}", key, header);
  std::vector<const toml::table*> tables;
  for (const Value& item : Items()) tables.push_back(item.node->as_table());
  return tables;
}

std::string AsWord(std::string_view text) {
  std::string word = formats::Lower(text);
  std::ranges::replace_if(
      word, [](char c) { return c == ' ' || c == '_'; }, '-');
  return word;
}

}  // namespace mirrorlab::study
