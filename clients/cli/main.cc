#include "clients/cli/access/commands.h"
#include "clients/cli/analysis/commands.h"
#include "clients/cli/files/commands.h"
#include "clients/cli/operations/commands.h"
#include "clients/cli/sessions/commands.h"
#include "clients/cli/simulation/commands.h"
#include "clients/cli/studies/commands.h"
#include "common/program/program.h"

int main(int argc, char** argv) {
  return mirrorlab::RunProgram(argc, argv, "mirrorlab", [](CLI::App& app) {
    app.description("Runs, simulates and analyses mirror-game experiments.");
    app.footer("Example:\n  mirrorlab trials --db lab.db\n\nEach command has its own --help.");
    app.require_subcommand(1);
    mirrorlab::cli::AddSessionCommands(app);
    mirrorlab::cli::AddStudyCommands(app);
    mirrorlab::cli::AddSignatureCommands(app);
    mirrorlab::cli::AddTrialsCommand(app);
    mirrorlab::cli::AddExportCommand(app);
    mirrorlab::cli::AddAnalysisCommands(app);
    mirrorlab::cli::AddFileCommands(app);
    mirrorlab::cli::AddSimulationCommands(app);
    mirrorlab::cli::AddLabCommands(app);
    mirrorlab::cli::AddParticipantCommands(app);
    mirrorlab::cli::AddCertificateCommand(app);
    mirrorlab::cli::AddOperationCommands(app);
  });
}
