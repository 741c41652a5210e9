#include "common/store/sqlite.h"

#include <sqlite3.h>

#include "common/base/errors.h"

namespace mirrorlab::store {

Query::Query(Connection& connection, Cache::node_type statement)
    : connection_(connection), statement_(std::move(statement)) {}

Query::Query(Query&& other) noexcept : connection_(other.connection_), statement_(std::move(other.statement_)) {}

Query::~Query() {
  if (statement_.empty()) return;
  Reset();
  connection_.idle_.insert(std::move(statement_));
}

void Query::Reset() { sqlite3_reset(statement_.mapped()); }

Query& Query::BindRow(const Query& row) {
  Reset();
  sqlite3_stmt* const from = row.statement_.mapped();
  for (int column = 0; column < sqlite3_column_count(from); ++column) {
    connection_.Check(sqlite3_bind_value(statement_.mapped(), column + 1, sqlite3_column_value(from, column)));
  }
  return *this;
}

bool Query::Next() {
  const int result = sqlite3_step(statement_.mapped());
  if (result == SQLITE_ROW) return true;
  if (result != SQLITE_DONE) connection_.Check(result);
  return false;
}

void Query::BindNull(int index) { connection_.Check(sqlite3_bind_null(statement_.mapped(), index)); }

void Query::BindInteger(int index, int64_t value) {
  connection_.Check(sqlite3_bind_int64(statement_.mapped(), index, value));
}

void Query::BindOne(int index, double value) {
  connection_.Check(sqlite3_bind_double(statement_.mapped(), index, value));
}

void Query::BindOne(int index, std::string_view value) {
  // A null pointer would bind NULL in place of the empty string.
  connection_.Check(sqlite3_bind_text64(statement_.mapped(), index, value.empty() ? "" : value.data(), value.size(),
                                        SQLITE_TRANSIENT, SQLITE_UTF8));  // NOLINT(performance-no-int-to-ptr)
}

bool Query::IsNull(int column) const { return sqlite3_column_type(statement_.mapped(), column) == SQLITE_NULL; }
int64_t Query::Integer(int column) const { return sqlite3_column_int64(statement_.mapped(), column); }
double Query::Real(int column) const { return sqlite3_column_double(statement_.mapped(), column); }

std::string Query::Text(int column) const {
  const auto* text = reinterpret_cast<const char*>(sqlite3_column_text(statement_.mapped(), column));
  return text == nullptr ? std::string() : std::string(text, sqlite3_column_bytes(statement_.mapped(), column));
}

std::optional<int64_t> Query::OptionalInteger(int column) const {
  return IsNull(column) ? std::nullopt : std::optional(Integer(column));
}

std::optional<double> Query::OptionalReal(int column) const {
  return IsNull(column) ? std::nullopt : std::optional(Real(column));
}

Connection::Connection(const std::filesystem::path& file, Mode mode) : file_(file.string()) {
  // Counting SQLite's memory would take a lock, shared by all connections, for each allocation.
  [[maybe_unused]] static const int configured = sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0);
  const int access = mode == Mode::kWrite ? SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE : SQLITE_OPEN_READONLY;
  // An absolute path is never taken for ":memory:" or a URI.
  if (sqlite3_open_v2(std::filesystem::absolute(file).c_str(), &db_, access | SQLITE_OPEN_NOMUTEX, nullptr) !=
      SQLITE_OK) {
    const std::string cause = sqlite3_errmsg(db_);
    sqlite3_close(db_);
    Fail("{}: {}", file_, cause);
  }
  sqlite3_busy_timeout(db_, 5000);
}

Connection::~Connection() {
  for (const auto& [sql, statement] : idle_) sqlite3_finalize(statement);
  sqlite3_close(db_);
}

void Connection::Execute(const char* sql) { Check(sqlite3_exec(db_, sql, nullptr, nullptr, nullptr)); }

Query Connection::Prepare(std::string_view sql) {
  auto found = idle_.find(sql);
  if (found == idle_.end()) {
    sqlite3_stmt* statement = nullptr;
    Check(sqlite3_prepare_v3(db_, sql.data(), static_cast<int>(sql.size()), SQLITE_PREPARE_PERSISTENT, &statement,
                             nullptr));
    found = idle_.emplace(sql, statement);
  }
  return {*this, idle_.extract(found)};
}

int64_t Connection::LastKey() const { return sqlite3_last_insert_rowid(db_); }
int64_t Connection::Changes() const { return sqlite3_changes64(db_); }
bool Connection::InTransaction() const { return sqlite3_get_autocommit(db_) == 0; }

void Connection::Check(int result) const {
  if (result == SQLITE_OK) return;
  const std::string message = fmt::format("{}: {}", file_, sqlite3_errmsg(db_));
  switch (result) {
    case SQLITE_NOTADB:
      Fail("{} is not a mirrorlab database: it is not an SQLite file", file_);
    case SQLITE_FULL:
    case SQLITE_IOERR:
    case SQLITE_BUSY:
    case SQLITE_NOMEM:
    case SQLITE_CANTOPEN:
    case SQLITE_READONLY:
    case SQLITE_PROTOCOL:
    case SQLITE_CORRUPT:
      throw DiskError(message);
    default:
      throw std::runtime_error(message);
  }
}

}  // namespace mirrorlab::store
