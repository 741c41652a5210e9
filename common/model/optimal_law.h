#pragma once

#include "common/model/law.h"
#include "common/model/step_problem.h"

namespace mirrorlab::model {

/// The paper's player. Those that see each other, directly or not, are one coupled problem.
Law OptimalLaw();

/// @throws std::invalid_argument if a parameter is missing, unknown or out of range.
OptimalPlayer ReadOptimalPlayer(const Player& player);

}  // namespace mirrorlab::model
