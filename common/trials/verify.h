#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "common/store/reader.h"

namespace mirrorlab::trials {

/// A recomputed position or velocity may differ from the stored one by this much, on any processor.
inline constexpr double kVerifyTolerance = 1e-8;

/// It starts out as a failure.
struct Verification {
  bool passed = false;
  int64_t boundaries = 0;                    ///< How many were recomputed and compared.
  std::optional<double> largest_difference;  ///< Over their positions and velocities; empty if there were none.
  std::string detail;                        ///< Why it failed, or what was checked.
};

/// Recomputes a trial's states from its settings, its signatures and the samples that its steps used, and compares
/// every stored boundary. A complete trial must have all its boundaries, and samples up to its end. A trial without a
/// virtual player has no states, so only its samples are checked. Damage is reported in the result, not thrown.
Verification Verify(store::Reader& reader, const std::string& trial_id);

}  // namespace mirrorlab::trials
