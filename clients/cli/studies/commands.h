#pragma once

namespace CLI {
class App;
}

namespace mirrorlab::cli {

/// Adds `study` and its subcommands.
void AddStudyCommands(CLI::App& app);

}  // namespace mirrorlab::cli
