#pragma once

#include "common/base/errors.h"
#include "common/base/platform.h"

namespace mirrorlab::exchange {

/// Turns Ctrl-C into an exception, so that unfinished files and transactions are undone.
inline void ThrowIfInterrupted() {
  if (StopRequested()) Fail("interrupted; nothing was changed");
}

}  // namespace mirrorlab::exchange
