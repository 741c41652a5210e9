#pragma once

#include <CLI/CLI.hpp>

namespace mirrorlab::cli {

/// lab, token, share and audit.
void AddLabCommands(CLI::App& app);
void AddParticipantCommands(CLI::App& app);
void AddCertificateCommand(CLI::App& app);

}  // namespace mirrorlab::cli
