#include "clients/cli/operations/commands.h"

namespace mirrorlab::cli {

void AddOperationCommands(CLI::App& app) {
  AddCollectCommand(app);
  AddBackupCommand(app);
  AddHealthCommand(app);
  AddLoadCommand(app);
}

}  // namespace mirrorlab::cli
