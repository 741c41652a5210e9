#pragma once

#include <filesystem>
#include <string>

#include "common/base/scratch_folder.h"
#include "server/api/context.h"

namespace mirrorlab::server {

enum class Role { kAdmin, kExperimenter, kAnalyst };

struct Caller {
  Role role = Role::kAnalyst;
  std::string lab_id;  ///< Empty for the admin's own.
  std::string token_id;
  [[nodiscard]] bool admin() const { return role == Role::kAdmin; }
};

/// One call by someone whose token has been accepted.
struct Call {
  const Context& server;
  /// Its methods find only the trials and signatures that the caller may see. SQL on its connection finds everything.
  store::Reader& reader;
  Caller caller;
};

/// A file or a folder for the caller to download, which goes with this object.
struct Download {
  ScratchFolder scratch;
  std::string name = "download";
  [[nodiscard]] std::filesystem::path path() const { return scratch.path() / name; }
};

}  // namespace mirrorlab::server
