#pragma once

#include <string_view>

namespace CLI {
class App;
}  // namespace CLI

namespace mirrorlab {

/// For `--man-page` or `--bash-completion`, prints that file of the program and returns true. Both are made from the
/// options that the program really has, so they cannot go stale.
bool PrintManual(const CLI::App& app, std::string_view flag);

}  // namespace mirrorlab
