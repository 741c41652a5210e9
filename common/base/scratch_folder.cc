#include "common/base/scratch_folder.h"

#include <utility>

#include "common/base/identifiers.h"

namespace mirrorlab {

ScratchFolder::ScratchFolder() : path_(std::filesystem::temp_directory_path() / ("mirrorlab-" + NewId())) {
  std::filesystem::create_directory(path_);
  std::filesystem::permissions(path_, std::filesystem::perms::owner_all);
}

ScratchFolder::ScratchFolder(ScratchFolder&& other) noexcept : path_(std::exchange(other.path_, {})) {}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  if (!path_.empty()) std::filesystem::remove_all(path_, ignored);
}

}  // namespace mirrorlab
