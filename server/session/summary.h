#pragma once

#include "common/store/writer.h"

namespace mirrorlab::server {

/// Stores what follows from an ended trial's data: its quality, and for a complete solo a signature in the library,
/// named PARTICIPANT-solo-N. Safe to repeat when more data arrives. Only a failing disk makes it throw, so that a
/// fault here never costs the data itself.
void SummariseTrial(store::Writer& writer, const std::string& trial_id);

}  // namespace mirrorlab::server
