#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "common/analysis/group.h"
#include "common/store/reader.h"

/// The synchrony of a trial's seats, set against other trials like it.
namespace mirrorlab::trials {

inline constexpr int kUsualSurrogates = 200;

struct GroupOptions {
  std::vector<int> seats;         ///< Empty for all.
  std::optional<int> surrogates;  ///< Empty: the usual number for three seats or more, and none for two.
};

/// @throws std::invalid_argument naming the option.
void Validate(const GroupOptions& options);

/// Measures groups, and keeps the pools of surrogates that it used last. One thread at a time.
class GroupAnalyzer {
 public:
  /// One movement for each seat.
  using Movements = std::vector<analysis::Movement>;
  /// Offers other trials' movements, until `take` returns false.
  using Others = std::function<void(const std::function<bool(Movements)>& take)>;

  explicit GroupAnalyzer(GroupOptions options);

  /// `others` must depend on nothing but `likeness`. @throws std::invalid_argument as analysis::Resample does.
  analysis::Group Measure(const Movements& movements, const std::string& likeness, const Others& others);

 private:
  GroupOptions options_;
  std::map<std::string, analysis::SurrogatePool> pools_;
};

/// Equal for trials whose players could be exchanged: of one study and condition, or else of one lab and experiment,
/// with the same kind, origin and kinds of player in their seats.
std::string Likeness(const store::Trial& trial);

/// The ids of the complete trials like this one, newest first, without practice and erased ones.
std::vector<std::string> TrialsLike(store::Reader& reader, const store::Trial& trial);

}  // namespace mirrorlab::trials
