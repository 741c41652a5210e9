#pragma once

#include <concepts>
#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

struct sqlite3;
struct sqlite3_stmt;

namespace mirrorlab::store {

/// The disk or the file failed, not the statement: the same work may succeed later.
class DiskError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Connection;

/// A statement in use. Destroying it resets it, so that no reader holds the write-ahead log open.
class Query {
 public:
  Query(Query&& other) noexcept;
  ~Query();

  /// Starts again with these parameters, in order. An empty optional is NULL.
  template <typename... Values>
  Query& Bind(const Values&... values) {
    Reset();
    [[maybe_unused]] int index = 0;
    (BindOne(++index, values), ...);
    return *this;
  }

  /// Starts again with a row of another query as the parameters, whatever their types.
  Query& BindRow(const Query& row);
  /// Replaces one of them, counting from 0 like columns.
  void Rebind(int column, int64_t value) { BindInteger(column + 1, value); }

  /// Runs to the next row. False at the end.
  bool Next();

  [[nodiscard]] bool IsNull(int column) const;
  [[nodiscard]] int64_t Integer(int column) const;
  [[nodiscard]] double Real(int column) const;
  [[nodiscard]] std::string Text(int column) const;
  [[nodiscard]] std::optional<int64_t> OptionalInteger(int column) const;
  [[nodiscard]] std::optional<double> OptionalReal(int column) const;

 private:
  friend class Connection;
  using Cache = std::multimap<std::string, sqlite3_stmt*, std::less<>>;
  Query(Connection& connection, Cache::node_type statement);

  void Reset();
  void BindNull(int index);
  void BindInteger(int index, int64_t value);
  void BindOne(int index, double value);
  void BindOne(int index, std::string_view value);
  void BindOne(int index, std::integral auto value) { BindInteger(index, static_cast<int64_t>(value)); }
  template <typename Value>
  void BindOne(int index, const std::optional<Value>& value) {
    value ? BindOne(index, *value) : BindNull(index);
  }

  Connection& connection_;
  Cache::node_type statement_;
};

/// One SQLite connection, which keeps its prepared statements. One thread at a time.
/// Failures throw DiskError or std::runtime_error.
class Connection {
 public:
  enum class Mode { kRead, kWrite };
  Connection(const std::filesystem::path& file, Mode mode);
  Connection(const Connection&) = delete;
  ~Connection();

  /// Any number of statements, without parameters.
  void Execute(const char* sql);

  template <typename... Values>
  [[nodiscard]] Query Select(std::string_view sql, const Values&... values) {
    Query query = Prepare(sql);
    query.Bind(values...);
    return query;
  }

  /// Runs one statement and returns the number of rows that it changed.
  template <typename... Values>
  int64_t Run(std::string_view sql, const Values&... values) {
    Select(sql, values...).Next();
    return Changes();
  }

  /// The first column of the first row; empty if there is none or it is NULL.
  template <typename... Values>
  std::optional<int64_t> Integer(std::string_view sql, const Values&... values) {
    Query query = Select(sql, values...);
    return query.Next() ? query.OptionalInteger(0) : std::nullopt;
  }

  [[nodiscard]] Query Prepare(std::string_view sql);
  [[nodiscard]] int64_t LastKey() const;
  [[nodiscard]] bool InTransaction() const;
  [[nodiscard]] const std::string& file() const { return file_; }

 private:
  friend class Query;
  [[nodiscard]] int64_t Changes() const;
  void Check(int result) const;

  std::string file_;
  sqlite3* db_ = nullptr;
  Query::Cache idle_;
};

}  // namespace mirrorlab::store
