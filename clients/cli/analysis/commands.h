#pragma once

namespace CLI {
class App;
}

namespace mirrorlab::cli {

/// `analyze` and `verify`.
void AddAnalysisCommands(CLI::App& app);

}  // namespace mirrorlab::cli
