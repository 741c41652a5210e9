#include "common/collect/tables.h"

#include <fmt/format.h>

#include <map>
#include <set>

namespace mirrorlab::collect {

Table Describe(store::Connection& db, const std::string& name) {
  Table table{name};
  std::map<int64_t, std::string> primary;
  for (store::Query row = db.Select("SELECT name, type, pk FROM pragma_table_info(?) ORDER BY name", name);
       row.Next();) {
    if (row.Integer(2) > 0) primary[row.Integer(2)] = row.Text(0);
    if (row.Text(0) == "key") continue;
    using enum Column::Type;
    table.columns.push_back({row.Text(0), row.Text(1) == "INTEGER" ? kInteger : row.Text(1) == "REAL" ? kReal : kText});
  }
  for (const auto& [place, column] : primary) table.order += fmt::format("{}\"{}\"", place > 1 ? ", " : "", column);
  return table;
}

std::vector<Table> TrialTables(store::Connection& db) {
  std::vector<Table> tables;
  store::Query row = db.Select(
      "SELECT t.name FROM sqlite_schema t, pragma_table_info(t.name) c WHERE t.type = 'table' AND c.name = ? ORDER BY "
      "1",
      std::string_view(kTrialKey));
  while (row.Next()) tables.push_back(Describe(db, row.Text(0)));
  return tables;
}

std::vector<std::string> Unaccounted(store::Connection& db) {
  std::set<std::string> known = {// Copier takes these.
                                 "trials", "sessions", "consents", "clients", "labs", "studies", "study_versions",
                                 "study_sessions", "signatures", "signature_traces", "signature_rows",
                                 // Collect takes or writes these.
                                 "erasures", "collected_trials",
                                 // Left out: secrets, who may do what, and a server's own affairs.
                                 "tokens", "join_codes", "erased_secrets", "signature_shares", "study_shares", "audit",
                                 "server_settings", "sqlite_sequence"};
  for (const Table& table : TrialTables(db)) known.insert(table.name);
  std::vector<std::string> unknown;
  for (store::Query row = db.Select("SELECT name FROM sqlite_schema WHERE type = 'table'"); row.Next();) {
    if (!known.contains(row.Text(0))) unknown.push_back(row.Text(0));
  }
  const std::map<std::string, std::string> keys = {
      {"trials", kTrialKey}, {"clients", kClientKey}, {"signature_traces", kTraceKey}};
  store::Query link = db.Select(
      "SELECT t.name, f.\"from\", f.\"table\" FROM sqlite_schema t, pragma_foreign_key_list(t.name) f, "
      "pragma_table_info(f.\"table\") c WHERE t.type = 'table' AND c.name = 'key' AND coalesce(f.\"to\", 'key') = "
      "'key'");
  while (link.Next()) {
    const auto key = keys.find(link.Text(2));
    if (key == keys.end() || key->second != link.Text(1)) unknown.push_back(link.Text(0) + "." + link.Text(1));
  }
  return unknown;
}

}  // namespace mirrorlab::collect
