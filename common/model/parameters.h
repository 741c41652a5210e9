#pragma once

#include <map>
#include <string>

#include "common/base/errors.h"
#include "common/model/game.h"

namespace mirrorlab::model {

inline constexpr double kLargestParameter = 1e6;

/// Hands a law its player's parameters, each once. Every call throws std::invalid_argument naming what is wrong.
class Parameters {
 public:
  explicit Parameters(const Player& player) : law_(player.law), unread_(player.parameters) {}

  double Take(const std::string& name, double least = -kLargestParameter, double most = kLargestParameter) {
    const auto entry = unread_.extract(name);
    if (entry.empty()) Refuse("{} is missing", name);
    const double value = entry.mapped();
    if (!(value >= least && value <= most)) Refuse("{} is {}, but must be from {} to {}", name, value, least, most);
    taken_.append(taken_.empty() ? "" : ", ").append(name);
    return value;
  }

  void RefuseTheRest() const {
    if (unread_.empty()) return;
    Refuse("'{}' is not a parameter here: this {} player has {}", unread_.begin()->first, law_,
           taken_.empty() ? "none" : taken_);
  }

 private:
  std::string law_;
  std::map<std::string, double> unread_;
  std::string taken_;
};

}  // namespace mirrorlab::model
