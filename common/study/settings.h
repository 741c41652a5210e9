#pragma once

#include <algorithm>
#include <set>
#include <string_view>
#include <vector>

#include "common/study/values.h"

namespace mirrorlab::study {

/// The keys that the study, a block and a condition all take, each with a space after it.
inline constexpr std::string_view kTrialKeys =
    "duration_s rest_s role partner instructions questions own_colour partner_colour hide_partner "
    "presentation_delay_s signature candidates preset weights hkb linear eta parameters period_s virtual_players "
    "leader_seat topology adjacency on_dropout dropout_after_s ";

/// The trial keys that hold for one condition: its own, else its block's, else the study's.
class Settings {
 public:
  /// `levels` runs from the study inwards. Each value that is asked for, or that another hides, is noted in `used`.
  Settings(std::vector<const toml::table*> levels, std::set<const toml::node*>& used)
      : levels_(std::move(levels)), used_(used) {}

  Value operator[](std::string_view key) const {
    Value innermost{.key = key};
    for (size_t level = 0; level < depth(); ++level) {
      if (const Value value = At(level, key)) innermost = value;
    }
    return innermost;
  }

  [[nodiscard]] Value At(size_t level, std::string_view key) const {
    const Value value = Value::In(*levels_[level], key);
    used_.insert(value.node);
    return value;
  }

  /// Whether a key is given, which is not yet to use it.
  [[nodiscard]] bool Has(std::string_view key) const {
    return std::ranges::any_of(levels_, [&](const toml::table* table) { return table->contains(key); });
  }

  [[nodiscard]] size_t depth() const { return levels_.size(); }
  /// For a fault that is no single key's.
  [[nodiscard]] const toml::table& innermost() const { return *levels_.back(); }

 private:
  std::vector<const toml::table*> levels_;
  std::set<const toml::node*>& used_;
};

}  // namespace mirrorlab::study
