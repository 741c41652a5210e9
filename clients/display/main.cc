#include "clients/display/display.h"
#include "common/base/platform.h"
#include "common/net/channel.h"
#include "common/program/program.h"

int main(int argc, char** argv) {
  using namespace mirrorlab;
  display::DisplayOptions options;
  return RunProgram(argc, argv, "mirrorlab-display", [&](CLI::App& app) {
    app.description("Shows a participant the mirror game. Escape aborts and keeps the data; F11 toggles full screen.");
    app.footer("Example:\n  mirrorlab-display --server 127.0.0.1:27551 --join k7p-3xq9-mm2d-8fhw --source mouse");
    capture::AddStationOptions(app, options.station);
    capture::AddSensorOptions(app, options.sensor,
                              "Capture too, from mouse, leap, leap-ws[:URL], replay:FILE or stdin");
    app.add_flag("--fullscreen", options.fullscreen, "Fill the screen");
    app.add_flag("--photodiode", options.photodiode, "Flash a corner as each trial starts and stops");
    app.add_flag("--no-run-ahead", options.no_run_ahead, "Draw only what the server has computed, for comparison");
    app.add_flag("--no-local-link", options.no_local_link, "Behave as if the capture client were on another machine");
    app.add_option("--rehearse", options.rehearsal_answer,
                   "Try a study with no one there: consent, and answer N to all questions, marked as scripted")
        ->type_name("N")
        ->check(CLI::Range(0, 9));
    app.callback([&] {
      net::QuietenGrpc();
      CatchStopSignals();
      display::RunDisplay(options);
    });
  });
}
