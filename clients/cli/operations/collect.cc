#include "common/collect/collect.h"

#include <fmt/format.h>

#include <algorithm>

#include "clients/cli/operations/commands.h"
#include "clients/cli/operations/server_source.h"
#include "clients/cli/remote/output.h"
#include "common/base/errors.h"
#include "common/base/platform.h"
#include "common/formats/text.h"

namespace mirrorlab::cli {
namespace {

struct CollectArguments {
  std::string into;
  std::vector<std::string> from;
  std::vector<std::string> token_files;
  Place trust;
  bool json = false;
};

bool NamesServer(const std::string& source) {
  if (std::filesystem::exists(source)) return false;
  const size_t colon = source.rfind(':');
  const bool has_port = colon != std::string::npos && std::isdigit(static_cast<unsigned char>(source[colon + 1])) != 0;
  if (!has_port) Refuse("--from {} is neither a file nor a server's HOST:PORT", source);
  return true;
}

std::vector<std::unique_ptr<collect::Source>> SourcesFor(const CollectArguments& arguments) {
  const std::vector<std::string>& tokens = arguments.token_files;
  const auto servers = std::ranges::count_if(arguments.from, NamesServer);
  if (tokens.size() > 1 && std::ssize(tokens) != servers) {
    Refuse("give --token-file once for all servers, or once for each of the {}", servers);
  }
  std::vector<std::unique_ptr<collect::Source>> sources;
  size_t server = 0;
  for (const std::string& source : arguments.from) {
    if (NamesServer(source)) {
      Place place = arguments.trust;
      place.server = source;
      if (!tokens.empty()) place.token_file = tokens[server++ % tokens.size()];
      sources.push_back(ServerSource(place, StopRequested));
      continue;
    }
    std::error_code absent;
    if (std::filesystem::equivalent(source, arguments.into, absent)) Refuse("{} is both --from and --into", source);
    sources.push_back(collect::FileSource(source));
  }
  return sources;
}

void PrintCollected(const collect::Summary& summary, bool json) {
  Json sources = Json::array();
  std::vector<Row> rows = {{"SOURCE", "ADDED", "UPDATED", "UNCHANGED", "KEPT", "WITHHELD", "ERROR"}};
  for (const collect::Outcome& outcome : summary.sources) {
    sources.push_back({{"source", formats::ToUtf8(outcome.source)},
                       {"added", outcome.added},
                       {"updated", outcome.updated},
                       {"unchanged", outcome.unchanged},
                       {"kept", outcome.kept},
                       {"withheld", outcome.withheld},
                       {"error", formats::ToUtf8(outcome.error)}});
    Row& row = rows.emplace_back();
    for (const Json& value : sources.back()) row.push_back(value.is_string() ? value.get<std::string>() : value.dump());
  }
  const store::ErasureCounts& erased = summary.erased;
  if (json) {
    return PrintJson({{"sources", sources},
                      {"erased",
                       {{"trials_removed", erased.trials_removed},
                        {"trials_redacted", erased.trials_redacted},
                        {"signatures_removed", erased.signatures_removed}}}});
  }
  PrintColumns(rows, "");
  if (erased.trials_removed + erased.trials_redacted + erased.signatures_removed > 0) {
    fmt::print("Erased, as at the sources: {}.\n", store::InWords(erased));
  }
}

void RunCollect(const CollectArguments& arguments) {
  CatchStopSignals();
  const auto sources = SourcesFor(arguments);
  store::Writer central(arguments.into);
  const collect::Summary summary = collect::Collect(central, sources, StopRequested);
  PrintCollected(summary, arguments.json);
  for (const collect::Outcome& outcome : summary.sources) {
    if (!outcome.error.empty()) Fail("{} was not collected to its end: {}", outcome.source, outcome.error);
  }
}

}  // namespace

void AddCollectCommand(CLI::App& app) {
  const auto arguments = std::make_shared<CollectArguments>();
  CLI::App& command = *app.add_subcommand("collect", "Gather trials from servers and files into one database");
  command.footer(
      "It copies only what is new, applies the sources' erasures, and is safe to interrupt and to repeat.\n\n"
      "Examples:\n"
      "  mirrorlab collect --into central.db --from parts/*.db\n"
      "  mirrorlab collect --into central.db --from a@proxy:27550 b@proxy:27550 --token-file a.token b.token");
  command.add_option("--into", arguments->into, "The central database; made if missing")->type_name("FILE")->required();
  command.add_option("--from", arguments->from, "Database files, and servers as [NAME@]HOST:PORT[/FINGERPRINT]")
      ->type_name("SOURCE")
      ->required();
  command
      .add_option("--token-file", arguments->token_files,
                  "One for all servers or one each, in place of MIRRORLAB_TOKEN")
      ->type_name("FILE")
      ->envname("MIRRORLAB_TOKEN_FILE");
  AddTrustOptions(command, arguments->trust);
  command.add_flag("--json", arguments->json, "Print JSON");
  command.callback([arguments] { RunCollect(*arguments); });
}

}  // namespace mirrorlab::cli
