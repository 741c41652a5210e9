#include "common/report/results.h"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <vector>

#include "common/analysis/mds.h"
#include "common/base/version.h"
#include "common/formats/csv_writer.h"
#include "common/report/wording.h"

namespace mirrorlab::report {
namespace {

using Json = nlohmann::ordered_json;

std::string Dump(const Json& json) { return json.dump(-1, ' ', false, Json::error_handler_t::replace); }

template <typename Value>
Json OrNull(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

// The same keys for every trial, since they are the table's columns.
Json RowOf(const trials::AnalyzedTrial& analyzed) {
  const store::Trial& trial = analyzed.trial;
  Json row;
  row["trial"] = trial.id;
  row["session"] = trial.session_id;
  row["experiment"] = trial.experiment;
  row["dyad"] = trial.dyad;
  row["number"] = trial.number;
  row["kind"] = store::Name(trial.kind);
  row["origin"] = OriginOf(analyzed);
  row["players"] = Name(PlayersOf(analyzed));
  row["synthetic"] = trial.synthetic;
  row["status"] = store::Name(trial.status);
  row["status_reason"] = trial.reason;
  row["seats"] = trial.seats.size();
  for (size_t player = 0; player < 2; ++player) {
    const bool present = player < analyzed.seats.size();
    const store::SeatInfo info = present ? trial.seats[analyzed.seats[player] - 1] : store::SeatInfo{};
    const std::string suffix = fmt::format("_{}", player + 1);
    row["participant" + suffix] = info.participant;
    row["role" + suffix] = store::Name(info.role);
    row["signature" + suffix] =
        present && analyzed.signatures[player].velocities ? analyzed.signatures[player].source : "";
  }
  Json reasons = Json::object();
  for (const analysis::Metric& metric : analyzed.Metrics()) {
    row[metric.name] = OrNull(metric.value);
    if (!metric.value) reasons[metric.name] = metric.reason;
  }
  row["reasons"] = reasons;
  row["warnings"] = analyzed.group.warnings;
  return row;
}

Json MatrixOf(const analysis::PairMatrix& matrix) {
  Json rows = Json::array();
  for (const auto& row : matrix) {
    Json& cells = rows.emplace_back(Json::array());
    for (const auto& cell : row) cells.push_back(OrNull(cell));
  }
  return rows;
}

// What does not fit a table's row.
Json DetailsOf(const analysis::Group& group) {
  Json details{
      {"seats", group.members.seats}, {"synchrony", MatrixOf(group.synchrony)}, {"lag_s", MatrixOf(group.lag_s)}};
  details["seat_synchrony"] = details["seat_phase_rad"] = Json::array();
  for (size_t k = 0; group.cluster && k < group.cluster->members.size(); ++k) {
    details["seat_synchrony"].push_back(std::abs(group.cluster->members[k]));
    details["seat_phase_rad"].push_back(std::arg(group.cluster->members[k]));
  }
  return details;
}

// Each reason once.
std::string JoinedReasons(const Json& reasons) {
  std::string joined;
  for (const Json& item : reasons) {
    const std::string reason = item.get<std::string>();
    if (reason == analysis::kNoSurrogatesAsked) continue;
    if (joined.find(reason) == std::string::npos) joined += (joined.empty() ? "" : "; ") + reason;
  }
  return joined;
}

void WriteCell(formats::CsvWriter& csv, const Json& value) {
  if (value.is_null()) {
    csv.Missing();
  } else if (value.is_number()) {
    csv.Number(value.get<double>());
  } else if (value.is_boolean()) {
    csv.Text(value.get<bool>() ? "TRUE" : "FALSE");
  } else {
    csv.Text(value.is_structured() ? JoinedReasons(value) : value.get<std::string>());
  }
}

}  // namespace

std::string AsText(const trials::AnalyzedTrial& analyzed) {
  const store::Trial& trial = analyzed.trial;
  std::string text = fmt::format("{}: {}, {}, {}{}{}\n", trial.id, store::Name(trial.kind), OriginOf(analyzed),
                                 store::Name(trial.status), trial.reason.empty() ? "" : " (" + trial.reason + ")",
                                 trial.synthetic ? ", synthetic" : "");
  for (const auto& [metric, meaning] : ShownMetrics(analyzed)) {
    text += fmt::format("  {:<25} {:>10}  {}\n", metric.name, metric.value ? Rounded(*metric.value) : "-",
                        metric.value ? meaning : metric.reason);
  }
  return text;
}

std::string AsJson(const trials::AnalyzedTrial& analyzed) {
  Json row = RowOf(analyzed);
  if (analyzed.trial.seats.size() > 2) row["group"] = DetailsOf(analyzed.group);
  return Dump(row);
}

store::Analysis AsRecord(const trials::AnalyzedTrial& analyzed, const trials::AnalysisOptions& options) {
  Json settings;
  settings["phase_low_hz"] = options.metrics.phase_band.low_hz;
  settings["phase_high_hz"] = options.metrics.phase_band.high_hz;
  settings["emd_bins"] = OrNull(options.metrics.emd_bins);
  settings["as_seen"] = OrNull(options.as_seen);
  settings["seats"] = OrNull(options.seats);
  settings["group"] = options.group.seats;
  settings["surrogates"] = OrNull(options.group.surrogates);
  settings["own_signatures"] = Json::object();
  for (const auto& [seat, own] : options.own_signatures) settings["own_signatures"][std::to_string(seat)] = own.source;

  store::Analysis record{analyzed.trial.id, Version(), Dump(settings)};
  for (const analysis::Metric& metric : analyzed.Metrics()) {
    record.metrics.push_back({metric.name, metric.value, metric.reason});
  }
  return record;
}

ResultTable::ResultTable(formats::AtomicFile& file, Format format) : file_(file), format_(format) {
  if (format_ == Format::kJson) {
    file_.Write("[");
    return;
  }
  const Json blank = RowOf({.measurement = analysis::Unmeasured("")});
  formats::CsvWriter csv(file_);
  for (const auto& column : blank.items()) csv.Text(column.key());
  csv.EndRow();
}

void ResultTable::Add(const trials::AnalyzedTrial& analyzed) {
  if (format_ == Format::kJson) {
    file_.Write((empty_ ? "\n" : ",\n") + AsJson(analyzed));
  } else {
    formats::CsvWriter csv(file_);
    for (const Json& value : RowOf(analyzed)) WriteCell(csv, value);
    csv.EndRow();
  }
  empty_ = false;
}

void ResultTable::Finish() {
  if (format_ == Format::kJson) file_.Write(empty_ ? "]\n" : "\n]\n");
}

void WriteMatrix(formats::AtomicFile& file, Format format, const ProfileSet& profiles,
                 const analysis::Options& options) {
  const analysis::Distances distances = analysis::EmdMatrix(profiles.velocities, options.emd_bins);
  const analysis::MdsMap map = analysis::Mds(distances);
  if (format == Format::kJson) {
    Json result;
    result["names"] = profiles.names;
    result["participants"] = profiles.participants;
    result["emd"] = distances;
    result["mds"] = map.points;
    result["mds_explained_share"] = OrNull(map.explained_share);
    return file.Write(Dump(result) + "\n");
  }
  formats::CsvWriter csv(file);
  for (const char* heading : {"name", "participant", "mds_1", "mds_2", "mds_explained_share"}) csv.Text(heading);
  csv.TextRow(profiles.names);
  for (size_t i = 0; i < profiles.size(); ++i) {
    csv.Text(profiles.names[i]).Text(profiles.participants[i]);
    csv.Number(map.points[i][0]).Number(map.points[i][1]).Number(map.explained_share);
    for (const double distance : distances[i]) csv.Number(distance);
    csv.EndRow();
  }
}

}  // namespace mirrorlab::report
