#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "common/experiments/batch.h"

namespace mirrorlab::experiments {

/// Every combination of some lists of settings.
struct Sweep {
  static constexpr size_t kMostTrials = 1'000'000;

  /// Sets one value of one key. Until all are applied, a Setting has a player for every seat, a recorded one too.
  using Choice = std::function<void(Setting&)>;
  using Axis = std::vector<Choice>;

  std::string name;
  std::string dyad;
  std::string warning;  ///< About its file; usually empty.
  size_t seats = 0;
  std::vector<Axis> axes;  ///< Applied in order. The last changes fastest.

  [[nodiscard]] size_t size() const;
  /// @pre index < size()
  [[nodiscard]] Job At(size_t index) const;
};

/// Part `index` of `count`, from 1: every count-th trial, so that slow and quick settings spread evenly.
struct Shard {
  size_t index = 1;
  size_t count = 1;

  /// From "I/N". @throws std::invalid_argument
  static Shard Parse(const std::string& text);

  [[nodiscard]] size_t SizeOf(size_t trials) const { return trials / count + (index <= trials % count ? 1 : 0); }
  [[nodiscard]] size_t TrialAt(size_t place) const { return place * count + index - 1; }
};

}  // namespace mirrorlab::experiments
