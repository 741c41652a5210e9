#pragma once

#include <filesystem>

#include "common/formats/mat/value.h"

namespace mirrorlab::formats {

/// Whether a file is named or begins as a MAT file. A pipe is not looked into.
bool IsMatFile(const std::filesystem::path& file);

/// Reads a file of version 5, 7 or 7.3.
/// @throws std::invalid_argument if it is none, is damaged, or is over 1 GiB before or after decompression.
MatValue ReadMat(const std::filesystem::path& file);

}  // namespace mirrorlab::formats
