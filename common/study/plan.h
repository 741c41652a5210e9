#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "common/study/study.h"
#include "mirrorlab/v1/study_service.pb.h"

namespace mirrorlab::study {

/// With the study, these determine the order of a session.
struct Draw {
  int64_t seed = 0;
  int64_t row = 0;  ///< From 0 to below SquareRows.
};

bool Shuffles(const Study& study);

inline constexpr int64_t kMostSquareRows = 1'000'000'000;
/// The number of ways to take a row of each Latin square: 0 without one, and at most kMostSquareRows + 1.
int64_t SquareRows(const Study& study);

/// The indices of the blocks that change places.
std::vector<int> MovingBlocks(const Study& study);

/// @throws std::invalid_argument unless there is a pseudonym of its own for each of the study's participants.
v1::CreateSessionRequest SessionOf(const Study& study, const std::vector<std::string>& participants, const Draw& draw);

v1::StudyPlan Summarise(const Study& study);

}  // namespace mirrorlab::study
