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
  bool asks_consent = false;
  const v1::Question* question = nullptr;  ///< In the state's settings.
  std::optional<uint32_t> chosen;          ///< The key that is about to be the answer.
  bool declined = false;
  int page = 0;  ///< Of the consent form or the instructions, from 0.
  int64_t rest_left_ns = 0;
  std::string sensor_trouble;
};

/// Consent is given, any rest or pause is over, every sensor is ready and every display is there.
bool TimeToRead(const station::SessionState& state, const Situation& situation);

/// The pages of the consent form while it is up, and otherwise of the instructions.
int PageCount(const station::SessionState& state, const Situation& situation);

/// The scene without its discs.
Scene SceneFor(const station::SessionState& state, const Situation& situation);

/// Whether the trial has gone on without this seat.
bool IsGivenUp(const station::SessionState& state, int seat);

Disc DiscOf(const station::SessionState& state, int seat, double x, bool lost);

}  // namespace mirrorlab::display
