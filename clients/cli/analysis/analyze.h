#pragma once

#include <string>
#include <vector>

#include "clients/cli/remote/remote.h"
#include "common/formats/table.h"
#include "common/outputs/outputs.h"

namespace mirrorlab::cli {

/// The command line of `analyze`.
struct AnalyzeRequest {
  std::vector<std::string> files;
  formats::TableOptions table;
  Place place;
  store::TrialFilter filter;

  trials::AnalysisOptions options;
  std::vector<std::string> own_signatures;

  bool json = false;
  bool csv = false;
  bool matrix = false;
  bool store = false;
  std::string out = "-";
  std::string report;
  std::string figures;
  std::string pairs;
  std::string synchrony;
};

void Analyze(AnalyzeRequest request);

}  // namespace mirrorlab::cli
