#pragma once

#include <filesystem>
#include <memory>

#include "common/store/sqlite.h"

namespace mirrorlab::store {

/// The format that this release writes: the number of folders in migrations/.
int CurrentFormat();

/// Both refuse a file that is not a mirrorlab database or is of a newer format, and leave it as it was.
std::unique_ptr<Connection> OpenForReading(const std::filesystem::path& file);
/// Creates or migrates the file. @pre The caller holds the writer's lock.
std::unique_ptr<Connection> OpenForWriting(const std::filesystem::path& file);

}  // namespace mirrorlab::store
