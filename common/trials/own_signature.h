#pragma once

#include <string>

#include "common/trials/analyzer.h"

namespace mirrorlab::trials {

/// That of a name in the library, or else of a solo trial's id. @throws std::invalid_argument if it is neither.
analysis::OwnSignature FindOwnSignature(store::Reader& reader, const std::string& name);

}  // namespace mirrorlab::trials
