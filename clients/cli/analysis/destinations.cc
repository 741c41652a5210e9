#include "clients/cli/analysis/destinations.h"

#include <filesystem>
#include <utility>
#include <vector>

#include "common/base/errors.h"
#include "common/exchange/contents.h"

namespace mirrorlab::cli {
namespace {

bool SamePlace(const std::filesystem::path& first, const std::filesystem::path& second) {
  std::error_code ignored;
  if (std::filesystem::is_character_file(first, ignored)) return false;
  const auto place = [&](const auto& path) { return weakly_canonical(absolute(path, ignored), ignored); };
  return std::filesystem::equivalent(first, second, ignored) ||
         (!place(first).empty() && place(first) == place(second));
}

void RequireSafeOutputs(const AnalyzeRequest& request) {
  std::vector<std::filesystem::path> taken;
  if (const std::string& db = request.place.database; !db.empty()) taken = {db, db + "-wal", db + "-shm"};
  for (const auto* inputs : {&request.files, &request.own_signatures}) {
    for (const std::string& input : *inputs) taken.push_back(exchange::FilePart(input).file);
  }
  const char* printed = nullptr;
  for (const auto& [option, output] : {std::pair{"--out", request.out},
                                       {"--report", request.report},
                                       {"--pairs", request.pairs},
                                       {"--synchrony", request.synchrony}}) {
    if (output == "-" && printed != nullptr) Refuse("{} - needs {} FILE, as only one can be printed", option, printed);
    if (output == "-") printed = option;
    if (output.empty() || output == "-") continue;
    for (const std::filesystem::path& other : taken) {
      if (SamePlace(output, other)) Refuse("{} would replace {}; choose another name", option, other.string());
    }
    taken.emplace_back(output);
  }
}

}  // namespace

outputs::Wanted Destinations(const AnalyzeRequest& request, bool single) {
  RequireSafeOutputs(request);
  const bool json = request.json || (!request.csv && request.out.ends_with(".json"));
  const bool as_row = !json && (request.csv || request.out.ends_with(".csv"));
  return {.format = json ? report::Format::kJson : report::Format::kCsv,
          .single = single && !as_row,
          .matrix = request.matrix,
          .out = request.out,
          .report = request.report,
          .figures = request.figures,
          .pairs = request.pairs,
          .synchrony = request.synchrony};
}

}  // namespace mirrorlab::cli
