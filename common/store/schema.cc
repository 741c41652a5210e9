#include "common/store/schema.h"

#include "common/base/errors.h"

namespace mirrorlab::store {
namespace {

constexpr int64_t kApplicationId = 0x4d49524c;  // "MIRL"

constexpr const char* kMigrations[] = {
#include "migrations.inc"
};

/// 0 for an empty file.
int64_t FormatOf(Connection& db) {
  const auto application = db.Integer("PRAGMA application_id");
  if (application == 0 && db.Integer("SELECT count(*) FROM sqlite_schema") == 0) return 0;
  const int64_t format = db.Integer("PRAGMA user_version").value_or(0);
  if (application != kApplicationId || format < 1) {
    Fail("{} is not a mirrorlab database: it belongs to another program", db.file());
  }
  if (format > CurrentFormat()) {
    Fail("{} has format {}, and this release knows formats up to {}. Use a newer mirrorlab.", db.file(), format,
         CurrentFormat());
  }
  return format;
}

}  // namespace

int CurrentFormat() { return std::size(kMigrations); }

std::unique_ptr<Connection> OpenForReading(const std::filesystem::path& file) {
  if (!std::filesystem::is_regular_file(file)) Fail("there is no database at {}", file.string());
  auto db = std::make_unique<Connection>(file, Connection::Mode::kRead);
  if (FormatOf(*db) == 0) Fail("{} is not a mirrorlab database: it is empty", db->file());
  return db;
}

std::unique_ptr<Connection> OpenForWriting(const std::filesystem::path& file) {
  auto db = std::make_unique<Connection>(file, Connection::Mode::kWrite);
  const int64_t format = FormatOf(*db);
  if (Query mode = db->Select("PRAGMA journal_mode = WAL"); !mode.Next() || mode.Text(0) != "wal") {
    Fail("{} cannot have a write-ahead log. Put it on a local disk.", db->file());
  }
  // FULL syncs every commit, so that what was acknowledged survives a power cut.
  db->Execute("PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON");
  for (int64_t next = format + 1; next <= CurrentFormat(); ++next) {
    db->Execute(fmt::format("BEGIN IMMEDIATE; {}; PRAGMA application_id = {}; PRAGMA user_version = {}; COMMIT",
                            kMigrations[next - 1], kApplicationId, next)
                    .c_str());
  }
  return db;
}

}  // namespace mirrorlab::store
