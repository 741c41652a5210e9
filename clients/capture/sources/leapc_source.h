#pragma once

#include <memory>

#include "clients/capture/sources/open.h"

namespace mirrorlab::capture {

/// The index fingertip's x in millimetres, through the lab's LeapC library. @throws std::runtime_error without one.
std::unique_ptr<Source> OpenLeapC(const SourceOptions& options);

}  // namespace mirrorlab::capture
