#pragma once

#include "clients/capture/options.h"

namespace mirrorlab::capture {

/// Tries the sensor, the server and the spool folder without joining a session, and prints a line on each.
/// @throws std::runtime_error afterwards if any of them would stop an experiment.
void CheckStation(const station::StationOptions& station, const SensorOptions& sensor);

}  // namespace mirrorlab::capture
