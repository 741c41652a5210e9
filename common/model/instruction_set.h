#pragma once

#include <vector>

namespace mirrorlab::model {

enum class InstructionSet { kPortable, kAvx2, kAvx512 };

/// Those that this processor can run, with the fastest last.
const std::vector<InstructionSet>& AvailableInstructionSets();

const char* Name(InstructionSet instructions);

}  // namespace mirrorlab::model
