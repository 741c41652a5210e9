#include "common/model/instruction_set.h"

#include <array>
#include <cstddef>

namespace mirrorlab::model {

const std::vector<InstructionSet>& AvailableInstructionSets() {
  static const std::vector<InstructionSet> available = [] {
    std::vector<InstructionSet> found{InstructionSet::kPortable};
#ifdef __x86_64__
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
      found.push_back(InstructionSet::kAvx2);
      if (__builtin_cpu_supports("avx512f")) found.push_back(InstructionSet::kAvx512);
    }
#endif
    return found;
  }();
  return available;
}

const char* Name(InstructionSet instructions) {
  return std::array{"portable", "AVX2", "AVX-512"}[static_cast<size_t>(instructions)];
}

}  // namespace mirrorlab::model
