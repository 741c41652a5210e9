#pragma once

#include "common/study/condition.h"

/// What a study has its displays say. Each function takes the top of the file and throws LineError.
namespace mirrorlab::study {

Questions QuestionsOf(const toml::table& top);

/// A script with only the phrases.
v1::Script PhrasesOf(const toml::table& top);

}  // namespace mirrorlab::study
