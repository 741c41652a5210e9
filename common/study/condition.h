#pragma once

#include <map>
#include <string>
#include <vector>

#include "common/study/settings.h"
#include "common/study/study.h"

namespace mirrorlab::study {

/// By id.
using Questions = std::map<std::string, v1::Question>;

/// A condition's trials, with `script` completed by the settings. Notes the signatures that they name in `study`.
/// @throws LineError
std::vector<v1::TrialSettings> TrialsOf(const Settings& settings, v1::Script script, const Questions& questions,
                                        Study& study);

}  // namespace mirrorlab::study
