#include "common/experiments/sweep_values.h"

#include <charconv>
#include <cmath>

#include "common/formats/text.h"

namespace mirrorlab::experiments {

std::vector<const toml::node*> Alternatives(const toml::node& node, std::string_view key, bool tuples) {
  const toml::array* list = node.as_array();
  if (list != nullptr && list->empty()) throw LineError(node.source(), fmt::format("{} is an empty list", key));
  if (list == nullptr || (tuples && !list->front().is_array())) return {&node};
  std::vector<const toml::node*> items;
  for (const toml::node& item : *list) items.push_back(&item);
  return items;
}

double NumberOf(const toml::node& node, std::string_view key) {
  if (const auto* real = node.as_floating_point()) return real->get();
  if (const auto* whole = node.as_integer()) return static_cast<double>(whole->get());
  if (const auto* quoted = node.as_string()) {
    const std::string_view text = formats::Trim(quoted->get());
    double value = 0.0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error == std::errc() && end == text.data() + text.size()) return value;
  }
  throw LineError(node.source(), fmt::format("{} must be a number, such as 0.25", key));
}

std::string TextOf(const toml::node& node, std::string_view key) {
  const auto* text = node.as_string();
  if (text == nullptr || text->get().empty()) {
    throw LineError(node.source(), fmt::format("{} must be some text in quotes", key));
  }
  if (text->get().find_first_of(std::string_view("\0\b\t\n\f\r", 6)) != std::string::npos) {
    throw LineError(node.source(),
                    fmt::format("{} has a control character; write a path with /, or in 'single quotes'", key));
  }
  return text->get();
}

std::vector<model::Weights> WeightGrid(const toml::table& table) {
  CheckKeys(table, "step ", "a grid of weights");
  const toml::node* step = table.get("step");
  const double parts = step == nullptr ? 0.0 : 1 / NumberOf(*step, "step");
  if (!(parts > 2.5 && parts < 100.5 && std::abs(parts - std::round(parts)) < 1e-6)) {
    throw LineError(table.source(),
                    "a grid of weights needs a step from 0.01 to 1/3 that divides 1, as in { step = 0.1 }");
  }
  const double whole = std::round(parts);
  std::vector<model::Weights> grid;
  for (int p = 1; p < whole; ++p) {
    for (int sigma = 1; p + sigma < whole; ++sigma)
      grid.push_back({p / whole, sigma / whole, (whole - p - sigma) / whole});
  }
  return grid;
}

void CheckKeys(const toml::table& table, std::string_view known, std::string_view place) {
  const std::string spaced = " " + std::string(known);
  for (const auto& [key, value] : table) {
    const std::string name(key.str());
    if (name.find(' ') == std::string::npos && spaced.find(" " + name + " ") != std::string::npos) continue;
    throw LineError(key.source(), fmt::format("{} is not a key of {}; its keys are: {}", formats::Excerpt(name), place,
                                              known.substr(0, known.size() - 1)));
  }
}

}  // namespace mirrorlab::experiments
