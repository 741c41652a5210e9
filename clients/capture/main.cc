#include <fmt/core.h>

#include "clients/capture/capture.h"
#include "clients/capture/check.h"
#include "common/base/platform.h"
#include "common/net/channel.h"
#include "common/program/program.h"

int main(int argc, char** argv) {
  using namespace mirrorlab;
  station::StationOptions station;
  capture::SensorOptions sensor;
  bool check = false;
  std::string calibrate_file;
  return RunProgram(argc, argv, "mirrorlab-capture", [&](CLI::App& app) {
    app.description("Streams a participant's movement to a mirrorlab server.");
    app.footer(
        "Examples:\n"
        "  mirrorlab-capture --server lab.example.org:27551 --source leap --check\n"
        "  mirrorlab-capture --server lab.example.org:27551 --source leap --join k7p-3xq9-mm2d-8fhw");
    capture::AddStationOptions(app, station);
    capture::AddSensorOptions(app, sensor, "leap, leap-ws[:URL], replay:FILE or stdin");
    app.add_flag("--check", check, "Try the device, the server and the clock, and stop");
    app.add_option("--calibrate", calibrate_file, "Measure the two ends of the hand's reach, save them, and stop")
        ->type_name("FILE");
    app.callback([&] {
      net::QuietenGrpc();
      if (check) return capture::CheckStation(station, sensor);
      CatchStopSignals();
      const auto feed = capture::OpenFeed(sensor);
      if (calibrate_file.empty())
        return capture::RunCapture(station, *feed, capture::CalibrationFor(sensor, *feed), false);
      const auto measured =
          capture::MeasureCalibration(*feed, [](const std::string& line) { fmt::print(stderr, "{}\n", line); });
      capture::SaveCalibration(measured, calibrate_file);
      fmt::print("Range {:.4g}{}, centre {:.4g}. Use it with --calibration {}\n", std::abs(measured.range),
                 measured.range < 0 ? " (reversed)" : "", measured.centre, calibrate_file);
    });
  });
}
