#pragma once

#include <CLI/CLI.hpp>
#include <functional>

namespace mirrorlab {

/// What every program does alike: `--version`, logs on standard error, and a failure as one line with a non-zero exit
/// code. `define` adds the options, and the callbacks that do the work and throw to fail.
int RunProgram(int argc, char** argv, const char* name, const std::function<void(CLI::App&)>& define) noexcept;

}  // namespace mirrorlab
