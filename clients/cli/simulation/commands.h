#pragma once

namespace CLI {
class App;
}

namespace mirrorlab::cli {

/// All of the commands below.
void AddSimulationCommands(CLI::App& app);

void AddSimulateCommand(CLI::App& app);
void AddSynthesizeCommand(CLI::App& app);
void AddDesignCommand(CLI::App& app);
void AddSweepCommand(CLI::App& app);
void AddFitCommand(CLI::App& app);

}  // namespace mirrorlab::cli
