#include "clients/cli/simulation/commands.h"

namespace mirrorlab::cli {

void AddSimulationCommands(CLI::App& app) {
  AddSimulateCommand(app);
  AddSynthesizeCommand(app);
  AddDesignCommand(app);
  AddSweepCommand(app);
  AddFitCommand(app);
}

}  // namespace mirrorlab::cli
