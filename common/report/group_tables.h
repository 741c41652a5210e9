#pragma once

#include <string>
#include <vector>

#include "common/report/page.h"
#include "common/trials/analyzer.h"

namespace mirrorlab::report {

/// A row for each seat: who, whom they see, and how they move with the group.
void AddSeatTable(Page& page, const trials::AnalyzedTrial& analyzed);

/// The table of several groups.
std::vector<std::string> GroupHeadings();
std::vector<std::string> GroupRow(size_t number, const trials::AnalyzedTrial& analyzed);

}  // namespace mirrorlab::report
