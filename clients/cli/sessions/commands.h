#pragma once

namespace CLI {
class App;
}

/// The commands that talk to a server, some of which can read its file instead.
namespace mirrorlab::cli {

void AddSessionCommands(CLI::App& app);
void AddSignatureCommands(CLI::App& app);
void AddTrialsCommand(CLI::App& app);
void AddExportCommand(CLI::App& app);

}  // namespace mirrorlab::cli
