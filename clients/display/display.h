#pragma once

#include "clients/capture/options.h"

namespace mirrorlab::display {

struct DisplayOptions {
  station::StationOptions station;
  capture::SensorOptions sensor;  ///< With a source, the capture client runs in this process.
  bool fullscreen = false;
  bool photodiode = false;
  bool no_run_ahead = false;
  bool no_local_link = false;
  std::optional<uint32_t> rehearsal_answer;  ///< Given to every question, with consent, and stored as scripted.
};

/// Shows a seat's trials until the session is over and all its frames are acknowledged.
/// @throws std::exception if it cannot start, is refused or displaced, or is closed with data still to send.
void RunDisplay(const DisplayOptions& options);

}  // namespace mirrorlab::display
