#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace mirrorlab::exchange {

/// For each of `count` seats, the indices of those that it sees: by one of model::Topology's names, or else from the
/// adjacency matrix in a text file. @throws std::invalid_argument naming the file and the cause.
std::vector<std::vector<int>> ReadTopology(const std::string& name_or_file, int count);

/// The same from a file's text, in UTF-8. Cells are 0 and 1 or FALSE and TRUE, between commas, semicolons, tabs or
/// spaces. Titles, headings and a column of labels are skipped, as are blank lines and what follows # or %.
std::vector<std::vector<int>> ParseTopology(std::string_view text, int count);

}  // namespace mirrorlab::exchange
