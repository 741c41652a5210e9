#include "common/collect/backup.h"

#include "common/base/errors.h"
#include "common/base/identifiers.h"
#include "common/base/platform.h"
#include "common/store/schema.h"

namespace mirrorlab::collect {
namespace {

namespace fs = std::filesystem;

void RequireFree(const fs::path& out) {
  if (!out.has_filename() || !fs::is_directory(fs::absolute(out).parent_path())) {
    Refuse("\"{}\" must name a new file in a folder that exists", out.string());
  }
  // SQLite would take a log that was left there for the new file's own.
  for (const char* suffix : {"", "-wal", "-journal"}) {
    const std::string file = out.string() + suffix;
    if (fs::exists(fs::symlink_status(file))) Refuse("{} exists. Move it away, or choose another name.", file);
  }
}

int64_t CountCheckedTrials(const fs::path& file) {
  const auto db = store::OpenForReading(file);
  store::Query check = db->Select("PRAGMA quick_check(1)");
  if (!check.Next() || check.Text(0) != "ok") Fail("the copy is damaged: {}", check.Text(0));
  return db->Integer("SELECT count(*) FROM trials").value();
}

}  // namespace

int64_t Backup(const fs::path& database, const fs::path& out) {
  const auto db = store::OpenForReading(database);
  RequireFree(out);
  const fs::path folder = fs::absolute(out).parent_path();
  const fs::path partial = folder / (".mirrorlab-" + RandomText(10) + ".partial");
  try {
    WritePrivateFile(partial, "");
    db->Run("VACUUM INTO ?", partial.string());
    const int64_t trials = CountCheckedTrials(partial);
    if (!SyncToDisk(partial)) Fail("the disk did not take it");
    fs::permissions(partial, fs::status(database).permissions());
    RequireFree(out);
    fs::rename(partial, out);
    SyncToDisk(folder);
    return trials;
  } catch (const std::exception& error) {
    std::error_code ignored;
    for (const char* suffix : {"", "-journal"}) fs::remove(partial.string() + suffix, ignored);
    Fail("no backup was written to {}: {}", out.string(), error.what());
  }
}

}  // namespace mirrorlab::collect
