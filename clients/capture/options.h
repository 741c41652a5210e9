#pragma once

#include "clients/capture/feeds/calibration.h"
#include "clients/station/options.h"
#include "common/formats/table.h"

namespace CLI {
class App;
}

/// The command-line options that the capture client and the display share.
namespace mirrorlab::capture {

struct SensorOptions {
  std::string source;
  formats::TableOptions table;  ///< For a replay.
  std::optional<double> range;
  std::optional<double> centre;
  bool reverse = false;
  std::string calibration_file;
  std::string hand = "any";
  std::string leap_library;
};

/// The structs must outlive the parsing.
void AddStationOptions(CLI::App& app, station::StationOptions& options);
void AddSensorOptions(CLI::App& app, SensorOptions& options, const std::string& source_help);

/// Any source but the mouse. @throws std::exception saying what is wrong and what to do.
std::unique_ptr<Feed> OpenFeed(const SensorOptions& options);

/// The file's, or the feed's default, changed by the other options. @throws std::invalid_argument
Calibration CalibrationFor(const SensorOptions& options, const Feed& feed);

}  // namespace mirrorlab::capture
