#pragma once

#include <optional>
#include <string>

#include "common/store/writer.h"

namespace mirrorlab::store {

struct Lab {
  std::string id;  ///< Empty for the admin's own, which is named "admin".
  std::string name;
  std::string created_at;
};

std::optional<Lab> FindLab(Reader& reader, const std::string& name_or_id);

struct AuditEntry {
  std::string lab_id;    ///< The lab that it concerns.
  std::string token_id;  ///< Empty for a command on the file.
  std::string action;
  std::string subject;
};

void AddAuditEntry(Writer& writer, const AuditEntry& entry);

}  // namespace mirrorlab::store
