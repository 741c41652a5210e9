#pragma once

namespace CLI {
class App;
}

namespace mirrorlab::cli {

/// Adds `import`.
void AddFileCommands(CLI::App& app);

}  // namespace mirrorlab::cli
