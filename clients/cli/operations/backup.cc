#include "common/collect/backup.h"

#include <fmt/core.h>

#include <CLI/CLI.hpp>

#include "clients/cli/operations/commands.h"
#include "common/base/platform.h"

namespace mirrorlab::cli {

void AddBackupCommand(CLI::App& app) {
  struct Files {
    std::string database;
    std::string out;
  };
  const auto files = std::make_shared<Files>();
  CLI::App& command = *app.add_subcommand("backup", "Copy a database, even while its server runs");
  command.footer(
      "Examples:\n"
      "  mirrorlab backup --db lab.db --out backups/lab-2026-03-14.db\n"
      "  mirrorlab backup --db backups/lab-2026-03-14.db --out lab.db    # restores, once the old files are moved "
      "away");
  command.add_option("--db", files->database, "The database")->type_name("FILE")->required();
  command.add_option("--out", files->out, "A new file")->type_name("FILE")->required();
  command.callback([files] {
    CatchStopSignals();
    fmt::print("Copied {} trial(s) to {}.\n", collect::Backup(files->database, files->out), files->out);
  });
}

}  // namespace mirrorlab::cli
