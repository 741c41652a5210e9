#include "clients/cli/sessions/session_state.h"

#include <fmt/format.h>

#include "common/base/units.h"

namespace mirrorlab::cli {
namespace {

/// Stations send many times a second, even without a hand.
constexpr int64_t kSilenceNs = 2 * kSecondNs;

Row StationAsRow(const v1::StationState& station) {
  const auto presence = [](bool connected) { return connected ? "connected" : "absent"; };
  const bool silent = station.data_age_ns() > kSilenceNs;
  const char* hand = station.hand_seen() ? "seen" : "lost";
  return {std::to_string(station.station()),
          station.participant(),
          presence(station.capture_connected()),
          presence(station.display_connected()),
          station.has_round_trip_ns() ? fmt::format("{:.1f} ms", 1000 * ToSeconds(station.round_trip_ns())) : "",
          station.has_data_age_ns() && !silent ? hand : "",
          std::to_string(station.samples_stored()),
          silent ? fmt::format("no data for {:.0f} s", ToSeconds(station.data_age_ns())) : ""};
}

}  // namespace

Json StationsAsJson(const v1::SessionSummary& session) {
  Json json = Json::array();
  for (const v1::StationState& station : session.stations()) {
    json.push_back({{"station", station.station()},
                    {"participant", station.participant()},
                    {"capture_connected", station.capture_connected()},
                    {"display_connected", station.display_connected()},
                    {"round_trip_s", station.has_round_trip_ns() ? Json(ToSeconds(station.round_trip_ns())) : Json()},
                    {"hand_seen", station.hand_seen()},
                    {"samples_stored", station.samples_stored()},
                    {"data_age_s", station.has_data_age_ns() ? Json(ToSeconds(station.data_age_ns())) : Json()}});
  }
  return json;
}

Json RunningAsJson(const v1::SessionSummary& session) {
  Json json = Json::array();
  for (const v1::RunningTrial& trial : session.running()) {
    Json& added = json.emplace_back(
        Json{{"trial", trial.id()}, {"t_s", ToSeconds(trial.t_ns())}, {"duration_s", ToSeconds(trial.duration_ns())}});
    for (const v1::Trace& trace : trial.traces()) {
      added["traces"].push_back({{"seat", trace.seat()}, {"t_s", trace.t_s()}, {"x", trace.x()}});
    }
  }
  return json;
}

void PrintStations(const v1::SessionSummary& session) {
  if (session.stations().empty()) return;
  fmt::print("\n");
  for (const v1::RunningTrial& trial : session.running()) {
    fmt::print("Trial {} is at {:.0f} of {:g} s.\n", trial.id(), ToSeconds(trial.t_ns()),
               ToSeconds(trial.duration_ns()));
  }
  std::vector<Row> rows = {{"STATION", "PARTICIPANT", "SENSOR", "DISPLAY", "RTT", "HAND", "STORED", "ALERT"}};
  for (const v1::StationState& station : session.stations()) rows.push_back(StationAsRow(station));
  PrintColumns(rows, "");
}

}  // namespace mirrorlab::cli
