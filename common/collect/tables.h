#pragma once

#include <string>
#include <vector>

#include "common/store/sqlite.h"

/// Which tables travel with a trial. Their columns come from the database, so a new column needs nothing here, and
/// neither does a new table with a column `trial`.
namespace mirrorlab::collect {

struct Column {
  enum class Type { kInteger, kReal, kText };
  std::string name;
  Type type = Type::kText;
};

/// Columns with these names hold keys that are local to a file: of trials, clients and signature_traces.
inline constexpr const char* kTrialKey = "trial";
inline constexpr const char* kClientKey = "client";
inline constexpr const char* kTraceKey = "trace";

struct Table {
  std::string name;
  std::vector<Column> columns;  ///< Less the table's own local `key`.
  std::string order;            ///< Its primary key, for ORDER BY.

  /// Its rows are many, and are only ever added to.
  [[nodiscard]] bool bulky() const { return name == "sample_rows" || name == "state_rows" || name == "frame_rows"; }
  /// Any copy can work it out anew, so it is copied but is no part of a trial's content.
  [[nodiscard]] bool derived() const { return name == "analysis_rows"; }
};

Table Describe(store::Connection& db, const std::string& name);

/// The tables with a column `trial`, by name.
std::vector<Table> TrialTables(store::Connection& db);

/// Tables that are neither collected nor known to be left out, and columns that hold a local key under another name
/// than those above. Empty, unless the schema has grown and this folder has not.
std::vector<std::string> Unaccounted(store::Connection& db);

}  // namespace mirrorlab::collect
