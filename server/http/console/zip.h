#pragma once

#include <filesystem>

namespace mirrorlab::server {

/// Writes every file below `folder` into a zip file, a piece at a time. @throws std::runtime_error
void ZipFolder(const std::filesystem::path& folder, const std::filesystem::path& zip);

}  // namespace mirrorlab::server
