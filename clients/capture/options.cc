#include "clients/capture/options.h"

#include <CLI/CLI.hpp>

#include "clients/capture/feeds/replay_feed.h"
#include "clients/capture/feeds/sensor_feed.h"
#include "clients/capture/sources/open.h"
#include "common/base/errors.h"
#include "common/net/invitation.h"

namespace mirrorlab::capture {

void AddStationOptions(CLI::App& app, station::StationOptions& options) {
  app.add_option("--server", options.server, "The server")->type_name("HOST:PORT")->capture_default_str();
  const auto join = [&app, &options](const std::string& text) {
    const net::Invitation invitation = net::ParseInvitation(text);
    options.join_code = invitation.code;
    options.trust = invitation.trust;
    if (!invitation.address.empty() && app.count("--server") == 0) options.server = invitation.address;
  };
  app.add_option_function<std::string>("--join", join, "The seat's invitation, or its join code")->type_name("CODE");
  app.add_option_function<std::string>(
         "--fingerprint", [&options](const std::string& text) { options.trust = net::CheckedFingerprint(text); },
         "With a join code: use TLS, and accept only this certificate")
      ->type_name("SHA256");
  app.add_flag_callback(
         "--tls", [&options] { options.trust = net::kPublicTrust; },
         "With a join code: use TLS, with a publicly trusted certificate")
      ->excludes("--fingerprint");
  app.add_option("--spool", options.spool_folder, "Where data waits for the server [~/.local/state/mirrorlab/spool]")
      ->type_name("DIR");
  app.add_option("--markers", options.markers_file, "Append a time-stamped line as each trial starts and stops")
      ->type_name("FILE");
  app.add_flag("--take-over", options.take_over, "Displace a client that is still connected to this seat");
  app.add_option("--connect-timeout", options.connect_timeout_s, "Give up if the server never answers within this")
      ->type_name("S")
      ->check(CLI::Range(0, 86400))
      ->capture_default_str();
}

void AddSensorOptions(CLI::App& app, SensorOptions& options, const std::string& source_help) {
  app.add_option("--source", options.source, source_help)->type_name("SOURCE");
  app.add_option("--range", options.range, "The track's length in the source's unit [600 mm for a Leap, otherwise 1]")
      ->type_name("L");
  app.add_option("--centre", options.centre, "The track's middle in the source's unit [0]")->type_name("X");
  app.add_flag("--reverse", options.reverse, "Swap left and right");
  app.add_option("--calibration", options.calibration_file,
                 "The range and centre that mirrorlab-capture --calibrate saved")
      ->type_name("FILE");
  app.add_option("--hand", options.hand, "Leap: follow only this hand")->type_name("any|left|right");
  app.add_option("--leap-library", options.leap_library, "Leap: the LeapC library, or its folder")->type_name("PATH");
  app.add_option("--column", options.table.columns, "Replay: the column to play")->type_name("NAME")->expected(1);
  app.add_option("--time-column", options.table.time_column, "Replay: the column of times")->type_name("NAME");
  app.add_option("--time-unit", options.table.time_unit, "Replay: s, ms, us, ns or min")->type_name("UNIT");
  app.add_option("--rate", options.table.rate_hz, "Replay: the sampling rate of a file without times")->type_name("HZ");
}

std::unique_ptr<Feed> OpenFeed(const SensorOptions& options) {
  constexpr std::string_view kReplay = "replay:";
  if (options.source.empty()) Refuse("--source is required: leap, leap-ws[:URL], replay:FILE or stdin");
  if (options.source == "mouse") Refuse("the mouse needs a window: run mirrorlab-display --source mouse");
  if (!options.source.starts_with(kReplay)) {
    return SensorFeed(
        OpenSource(options.source, {.hand = ParseHand(options.hand), .leap_library = options.leap_library}));
  }
  formats::TableOptions table = options.table;
  table.range = options.range.value_or(1.0);
  return ReplayFeed(options.source.substr(kReplay.size()), table);
}

Calibration CalibrationFor(const SensorOptions& options, const Feed& feed) {
  Calibration calibration{.range = feed.default_range()};
  if (!options.calibration_file.empty()) calibration = LoadCalibration(options.calibration_file);
  if (options.range && !(std::isfinite(*options.range) && *options.range > 0)) {
    Refuse("--range is {}; it must be a positive number. --reverse swaps left and right.", *options.range);
  }
  if (!std::isfinite(options.centre.value_or(0))) Refuse("--centre must be a number");
  if (options.range) calibration.range = std::copysign(*options.range, calibration.range);
  if (options.centre) calibration.centre = *options.centre;
  if (options.reverse) calibration.range = -calibration.range;
  return calibration;
}

}  // namespace mirrorlab::capture
