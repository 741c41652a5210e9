#pragma once

#include "common/model/game.h"
#include "common/model/step_problem.h"

namespace mirrorlab::model {

/// @throws std::invalid_argument if a parameter is missing, unknown or out of range.
OptimalPlayer ReadOptimalPlayer(const Player& player);

}  // namespace mirrorlab::model
