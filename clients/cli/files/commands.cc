#include "clients/cli/files/commands.h"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <iostream>
#include <memory>
#include <nlohmann/json.hpp>

#include "clients/cli/table_options/table_options.h"
#include "common/base/errors.h"
#include "common/base/platform.h"
#include "common/exchange/import.h"

namespace mirrorlab::cli {
namespace {

struct ImportArguments {
  std::vector<std::string> files;
  std::string database;
  exchange::ImportOptions options;
  bool list = false;
  bool json = false;
};

void PrintImportedJson(const std::vector<exchange::Imported>& results) {
  using Json = nlohmann::json;
  const auto optional = [](const std::string& text) { return text.empty() ? Json() : Json(text); };
  Json rows = Json::array();
  for (const exchange::Imported& result : results) {
    rows.push_back({{"id", optional(result.trial_id)},
                    {"name", result.name},
                    {"kind", result.kind},
                    {"dyad", optional(result.dyad)},
                    {"participants", result.participants},
                    {"duration_s", result.duration_s},
                    {"signature", optional(result.signature)},
                    {"added", result.added}});
  }
  std::cout << rows.dump(2, ' ', false, Json::error_handler_t::replace) << '\n';
}

void PrintImported(const std::vector<exchange::Imported>& results, const std::string& database) {
  for (const exchange::Imported& result : results) {
    std::cout << fmt::format("{:16}  {:9} {:6.1f} s  {}  by {}{}{}\n", result.trial_id, result.kind, result.duration_s,
                             result.signature.empty() ? result.name : result.signature,
                             fmt::join(result.participants, " and "), result.dyad.empty() ? "" : " in " + result.dyad,
                             result.added ? "" : " (already there)");
  }
  const auto added = std::ranges::count_if(results, &exchange::Imported::added);
  std::cout << fmt::format("Added {} of {} to {}.\n", added, results.size(), database);
}

void RunImport(const ImportArguments& arguments) {
  if (arguments.list) {
    for (const std::string& file : arguments.files) std::cout << exchange::DescribeFile(file, arguments.options.table);
    return;
  }
  if (arguments.database.empty()) Refuse("give --db FILE to import into, or --list to see what a file holds");
  CatchStopSignals();
  const auto results =
      exchange::Import(arguments.database, {arguments.files.begin(), arguments.files.end()}, arguments.options);
  arguments.json ? PrintImportedJson(results) : PrintImported(results, arguments.database);
}

}  // namespace

void AddFileCommands(CLI::App& app) {
  const auto arguments = std::make_shared<ImportArguments>();
  exchange::ImportOptions& options = arguments->options;
  CLI::App& command = *app.add_subcommand("import", "Store tables and MAT files as trials and signatures");
  command.add_option("files", arguments->files, "Tables, MAT files, or parts of them as FILE.mat:PATH")
      ->type_name("FILE")
      ->required();
  command.add_option("--db", arguments->database, "The database, which is made if it is missing")->type_name("FILE");
  command.add_option("--participant", options.participants, "A player's pseudonym; once for each player, in order")
      ->type_name("PSEUDONYM")
      ->allow_extra_args(false);
  command.add_option("--dyad", options.dyad, "The pair that the trials belong to; numbered, for a file of several")
      ->type_name("NAME");
  command.add_option("--name", options.name, "Names a solo's signature (default: after its file)")->type_name("NAME");
  CLI::Option* list = command.add_flag("--list", arguments->list, "Show what the files hold, and import nothing");
  command.add_flag("--json", arguments->json, "Print the result as JSON")->excludes(list);
  AddTableOptions(command, options.table);
  command.footer(
      "Examples:\n"
      "  mirrorlab import --db lab.db solo1.csv solo2.csv --participant P07 --dyad A\n"
      "  mirrorlab import --db lab.db joint.csv --participant P07 --participant P08 --dyad A --range 600\n"
      "  mirrorlab import --list study.mat\n"
      "  mirrorlab import --db lab.db 'study.mat:data.dyad(3)'");
  command.callback([arguments] { RunImport(*arguments); });
}

}  // namespace mirrorlab::cli
