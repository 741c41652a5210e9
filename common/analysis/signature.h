#pragma once

#include <span>

#include "common/model/sample.h"
#include "common/model/signature.h"

namespace mirrorlab::analysis {

/// A solo's velocity trace at 100 Hz. It is 0 inside gaps of over 250 ms.
/// @throws std::invalid_argument with the reason if the solo is too short, motionless or mostly lost.
model::Signature SignatureOf(std::span<const model::Sample> solo);

}  // namespace mirrorlab::analysis
