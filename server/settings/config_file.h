#pragma once

namespace CLI {
class App;
}

namespace mirrorlab::server {

/// Adds `--config FILE`, a TOML file in which each of the app's long options is a key. The command line wins, and a
/// relative FILE is relative to the settings. Call it before adding the options, since they are read in that order.
void AddConfigOption(CLI::App& app);

}  // namespace mirrorlab::server
