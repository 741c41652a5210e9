#pragma once

#include <string>

#include "common/store/records.h"

namespace mirrorlab::cli {

struct VerifyRequest {
  std::string db;
  store::TrialFilter filter;
  bool json = false;
};

/// Prints each trial's result. @throws std::runtime_error afterwards if any failed.
void VerifyTrials(const VerifyRequest& request);

}  // namespace mirrorlab::cli
