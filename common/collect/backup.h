#pragma once

#include <cstdint>
#include <filesystem>

namespace mirrorlab::collect {

/// Copies a database as it is at one moment, while a server may go on writing to it. The copy is one file with the
/// original's permissions, and appears only once it is whole, checked and on disk. Returns its number of trials.
/// @throws std::invalid_argument if `out` exists, and std::runtime_error if the copy fails.
int64_t Backup(const std::filesystem::path& database, const std::filesystem::path& out);

}  // namespace mirrorlab::collect
