#pragma once

#include <string>
#include <vector>

#include "clients/cli/simulation/setting_options.h"
#include "common/experiments/dyad.h"
#include "common/store/reader.h"

namespace mirrorlab::cli {

/// Where `design` and `fit` find their dyads: in files, in a database, or in both.
struct DyadOptions {
  std::vector<std::string> names;
  std::vector<std::string> first;
  std::vector<std::string> second;
  std::vector<std::string> joints;
  bool simulated = false;
  int threads = 0;
  bool json = false;
  SettingOptions setting;
};

/// `options` must outlive the parsing.
void AddDyadOptions(CLI::App& command, DyadOptions& options);

/// The dyads that the options name, or else all in the database that have solos; each has solos of both people.
/// `reader` may be null. @throws std::invalid_argument if there is none.
std::vector<experiments::Dyad> FindDyads(const DyadOptions& options, store::Reader* reader);

}  // namespace mirrorlab::cli
