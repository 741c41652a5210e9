#pragma once

#include "clients/display/view/scene.h"
#include "clients/station/uplink.h"

/// The words that a participant reads, outside the trial itself.
namespace mirrorlab::display {

/// What the display knows besides the session's state.
struct Situation {
  std::optional<int64_t> t_ns;  ///< Trial time, from the countdown on.
  bool ready = false;           ///< This display has said that the trial may start.
  bool stopping = false;        ///< Escape was pressed.
  bool stored = false;          ///< The session is over and everything is acknowledged.
  bool hand_lost = false;
  bool mouse = false;
  std::string sensor_trouble;
};

/// Every sensor is ready and every display is there, so it is time to read the instructions.
bool EveryoneIsHere(const v1::SessionView& view);

/// The scene without its discs.
Scene SceneFor(const station::SessionState& state, const Situation& situation);

/// What a seat's disc is called.
std::string LabelOf(const station::SessionState& state, int seat);

}  // namespace mirrorlab::display
