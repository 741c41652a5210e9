#pragma once

#include <cstddef>
#include <functional>

namespace mirrorlab::experiments {

/// Calls `work` once for each index below `count`, on up to `threads` threads; 0 means one for each core.
/// After an exception it starts no more, and rethrows the one with the lowest index.
void ParallelFor(size_t count, int threads, const std::function<void(size_t)>& work);

int ThreadsOrCores(int threads);

}  // namespace mirrorlab::experiments
