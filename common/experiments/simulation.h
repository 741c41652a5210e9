#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "common/analysis/resample.h"
#include "common/experiments/recorded_hand.h"
#include "common/model/play.h"

namespace mirrorlab::experiments {

/// What moves a simulated seat: a human's recording, or else a virtual player's signature, if its law needs one.
struct Source {
  std::string name;
  std::string participant;
  bool synthetic = false;
  std::shared_ptr<const model::Signature> signature;
  std::shared_ptr<const RecordedHand> recording;
};

struct Setting {
  std::vector<Source> sources;         ///< One for each seat.
  std::vector<model::Player> players;  ///< One for each source that is no recording.
  int64_t period_ns = 0;
  /// If empty, the length of the shortest recording or, without one, of the shortest signature; or else a minute.
  std::optional<int64_t> duration_ns;
  std::string topology = "complete";   ///< A name, or the file that `sees` came from.
  std::vector<std::vector<int>> sees;  ///< If empty, the named topology's.
};

/// @throws std::invalid_argument as model::Validate does.
model::Game GameOf(const Setting& setting);

/// Past a recording's end the hand is lost. This is the sample that says so, if the game lasts that long.
std::optional<model::Sample> ClosingSample(const RecordedHand& recording, const model::Game& game);

/// Plays from the start, and calls `visit` at every boundary. Memory does not grow with the duration.
/// @throws std::runtime_error if a step cannot be solved.
void PlayThrough(const Setting& setting, const std::function<void(model::Play&)>& visit);

/// Gathers each seat's movement as trials::Movements would read it from a database.
class MovementRecorder {
 public:
  explicit MovementRecorder(const Setting& setting);
  /// Call it at every boundary.
  void Record(model::Play& play);
  [[nodiscard]] const std::vector<analysis::Movement>& movements() const { return movements_; }

 private:
  std::vector<analysis::Movement> movements_;  ///< Of the first two seats, which are those that are measured.
  int64_t next_ns_ = 0;
};

}  // namespace mirrorlab::experiments
