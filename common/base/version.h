#pragma once

namespace mirrorlab {

/// The release, as `--version` prints it and as every trial and analysis stores it.
const char* Version();

}  // namespace mirrorlab
