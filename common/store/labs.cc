#include "common/store/labs.h"

#include "common/base/clock.h"

namespace mirrorlab::store {

std::optional<Lab> FindLab(Reader& reader, const std::string& name_or_id) {
  Query row = reader.connection().Select(
      "SELECT id, name, created_at FROM labs WHERE ?1 IN (id, name) ORDER BY id = ?1 DESC", name_or_id);
  return row.Next() ? std::optional(Lab{row.Text(0), row.Text(1), row.Text(2)}) : std::nullopt;
}

void AddAuditEntry(Writer& writer, const AuditEntry& entry) {
  writer.connection().Run("INSERT INTO audit (at, lab_id, token_id, action, subject) VALUES (?, ?, ?, ?, ?)",
                          UtcText(UnixNs()), entry.lab_id, entry.token_id, entry.action, entry.subject);
}

}  // namespace mirrorlab::store
