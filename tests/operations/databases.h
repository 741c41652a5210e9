#pragma once

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <set>

#include "tests/support/lab/lab.h"

namespace mirrorlab::test {

inline int64_t Count(const std::string& db, const std::string& from) {
  return store::Reader(db).connection().Integer("SELECT count(*) FROM " + from).value();
}

/// What a reader of the views finds in these files together, apart from the clients' local numbers.
inline std::multiset<std::string> Contents(const Arguments& files) {
  std::multiset<std::string> rows;
  for (const std::string& file : files) {
    store::Reader reader(file);
    store::Connection& db = reader.connection();
    for (const std::string view : {"trials", "seats", "parameters", "quality", "samples", "states", "frames",
                                   "clock_offsets", "events", "ratings", "analyses"}) {
      std::string values = "'" + view + "'";
      for (auto column = db.Select("SELECT name FROM pragma_table_info(?) WHERE name NOT IN ('key', 'client')", view);
           column.Next();) {
        values += fmt::format(" || ' ' || quote(\"{}\")", column.Text(0));
      }
      for (auto row = db.Select(fmt::format("SELECT {} FROM {}", values, view)); row.Next();) rows.insert(row.Text(0));
    }
  }
  return rows;
}

/// For EXPECT_TRUE.
inline testing::AssertionResult HoldsJust(const std::string& central, const Arguments& sources) {
  const auto found = Contents({central});
  const auto wanted = Contents(sources);
  if (wanted.empty()) return testing::AssertionFailure() << "the sources are empty";
  const auto [here, there] = std::ranges::mismatch(found, wanted);
  if (here != found.end() || there != wanted.end()) {
    return testing::AssertionFailure() << "it has " << (here == found.end() ? "no more" : *here) << "\nwhere they have "
                                       << (there == wanted.end() ? "no more" : *there);
  }
  if (Count(central, "pragma_foreign_key_check") != 0) return testing::AssertionFailure() << "a reference is broken";
  const Outcome verified = Mirrorlab({"verify", "--db", central});
  return verified.exit_code == 0 ? testing::AssertionSuccess()
                                 : testing::AssertionFailure() << verified.out << verified.err;
}

inline Outcome RunCollect(const std::string& central, const Arguments& sources,
                          const std::string& token = Lab::kToken) {
  return Mirrorlab(Arguments{"collect", "--json", "--into", central, "--from"} + sources, {{"MIRRORLAB_TOKEN", token}});
}

/// Collects, and gives the counts that are not 0, as in "added 2, unchanged 1".
inline std::string Collected(const std::string& central, const Arguments& sources,
                             const std::string& token = Lab::kToken) {
  const Outcome outcome = RunCollect(central, sources, token);
  if (outcome.exit_code != 0) return outcome.err;
  const nlohmann::json summary = nlohmann::json::parse(outcome.out);
  std::vector<std::string> counts;
  for (const char* key : {"added", "updated", "unchanged", "kept", "withheld"}) {
    int count = 0;
    for (const nlohmann::json& source : summary.at("sources")) count += source.at(key).get<int>();
    if (count != 0) counts.push_back(fmt::format("{} {}", key, count));
  }
  return fmt::to_string(fmt::join(counts, ", "));
}

/// Creates a short session and plays it with a display for each human. Returns the trial's id.
inline std::string PlayShort(const Lab& lab, const Arguments& plan, const std::string& token = Lab::kToken,
                             const char* duration_s = "1") {
  const nlohmann::json session = lab.AskJson(
      Arguments{"session", "create", "--countdown", "0.5", "--reading-time", "0", "--duration", duration_s} + plan,
      token);
  std::vector<std::unique_ptr<Process>> stations;
  for (const nlohmann::json& code : session.at("join_codes")) {
    stations.push_back(
        lab.Display(code, {"--source", "replay:" + lab.Movement(2 + static_cast<int>(stations.size()))}));
  }
  for (const auto& station : stations) EXPECT_TRUE(EndsWell(*station));
  return session.at("trials").at(0);
}

}  // namespace mirrorlab::test
