#pragma once

#include "clients/cli/remote/remote.h"
#include "common/collect/source.h"

namespace mirrorlab::cli {

/// A server's trials, as far as the token may see them. `stop` is asked during a download.
std::unique_ptr<collect::Source> ServerSource(const Place& place, std::function<bool()> stop);

}  // namespace mirrorlab::cli
