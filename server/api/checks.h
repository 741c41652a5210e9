#pragma once

#include <string>

#include "common/store/records.h"

/// Checks on what experimenters send. Each throws std::invalid_argument.
namespace mirrorlab::server {

/// A name or a pseudonym: one short line.
void CheckLabel(const char* what, const std::string& text);

void CheckSeconds(const char* what, int64_t value_ns, double lowest_s, double highest_s);

/// That the settings make a trial which can be played live.
void CheckLiveTrial(const store::Trial& trial);

}  // namespace mirrorlab::server
