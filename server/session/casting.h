#pragma once

#include "common/store/writer.h"

namespace mirrorlab::server {

struct Casting {
  store::Trial trial;   ///< As it is stored now.
  std::string failure;  ///< Why a signature could not be chosen; then nothing is changed.
};

/// Carries out the SignatureChoices in a waiting trial's script, from the solos that its session has stored.
Casting CastSignatures(store::Writer& writer, const std::string& trial_id);

}  // namespace mirrorlab::server
