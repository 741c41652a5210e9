#pragma once

namespace CLI {
class App;
}

namespace mirrorlab::cli {

/// These four.
void AddOperationCommands(CLI::App& app);

void AddBackupCommand(CLI::App& app);
void AddCollectCommand(CLI::App& app);
void AddHealthCommand(CLI::App& app);
void AddLoadCommand(CLI::App& app);

}  // namespace mirrorlab::cli
