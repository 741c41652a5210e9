#include "common/program/program.h"

#include <spdlog/sinks/stdout_color_sinks.h>
#include <spdlog/spdlog.h>

#include <iostream>

#include "common/base/errors.h"
#include "common/base/version.h"
#include "common/program/manual.h"

namespace mirrorlab {

int RunProgram(int argc, char** argv, const char* name, const std::function<void(CLI::App&)>& define) noexcept {
  try {
    spdlog::set_default_logger(spdlog::stderr_color_mt(name));
    spdlog::set_pattern("%H:%M:%S.%e %^%l%$ %v");
    CLI::App app("", name);
    app.set_version_flag("--version", fmt::format("{} {}", name, Version()));
    define(app);
    if (argc == 2 && PrintManual(app, argv[1])) return 0;
    try {
      app.parse(argc, argv);
    } catch (const CLI::Success& request) {
      return app.exit(request);
    } catch (const CLI::ParseError& error) {
      std::cerr << name << ": " << error.what() << " (see --help)\n";
      return 2;
    }
    if (!std::cout.flush() || std::fflush(stdout) != 0) Fail("cannot write to standard output");
    return 0;
  } catch (const std::exception& error) {
    std::cerr << name << ": " << error.what() << '\n';
    return 1;
  }
}

}  // namespace mirrorlab
