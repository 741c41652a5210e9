#include "common/report/wording.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "common/analysis/correspondence.h"
#include "common/analysis/velocity.h"
#include "common/base/version.h"
#include "common/report/plot/markup.h"

namespace mirrorlab::report {
namespace {

// An imported simulation has samples in human seats, and only its origin tells.
bool IsVirtual(const store::Trial& trial, int seat) {
  const bool none = std::ranges::none_of(trial.game.seats, [](const model::Seat& s) { return s.player.has_value(); });
  return trial.game.seats[seat - 1].player || (none && trial.origin == store::TrialOrigin::kSimulated);
}

}  // namespace

Players PlayersOf(const trials::AnalyzedTrial& analyzed) {
  if (!analyzed.stored) return Players::kUnknown;
  const int seats = static_cast<int>(analyzed.trial.game.seats.size());
  int count = 0;
  for (int seat = 1; seat <= seats; ++seat) count += IsVirtual(analyzed.trial, seat);
  return count == 0 ? Players::kHuman : count == seats ? Players::kVirtual : Players::kMixed;
}

const char* Name(Players players) {
  constexpr std::array kNames{"human", "virtual", "mixed", "unknown"};
  return kNames.at(static_cast<size_t>(players));
}

const char* OriginOf(const trials::AnalyzedTrial& analyzed) {
  return analyzed.stored ? store::Name(analyzed.trial.origin) : "file";
}

std::string WhoIsIn(const store::Trial& trial, int seat) {
  std::string who = plot::Shortened(trial.seats[seat - 1].participant, 16);
  if (IsVirtual(trial, seat)) who = who.empty() ? "virtual" : "virtual " + who;
  return who;
}

std::string PlayerName(const trials::AnalyzedTrial& analyzed, size_t player) {
  const int seat = analyzed.seats[player];
  std::string who = WhoIsIn(analyzed.trial, seat);
  if (seat != static_cast<int>(player) + 1) who = fmt::format("seat {}{}{}", seat, who.empty() ? "" : ", ", who);
  return who.empty() ? fmt::format("Player {}", player + 1) : fmt::format("Player {} ({})", player + 1, who);
}

std::vector<ShownMetric> ShownOfPair(const trials::AnalyzedTrial& analyzed) {
  std::vector<ShownMetric> shown;
  for (const auto& [name, meaning] : analysis::kMetrics) {
    if (analyzed.trial.seats.size() > 1 || name.ends_with("_1") || name == "analysed_s" || name == "gap_share") {
      shown.push_back({analyzed.measurement.Find(name), std::string(meaning)});
    }
  }
  return shown;
}

std::vector<ShownMetric> ShownOfGroup(const trials::AnalyzedTrial& analyzed) {
  const size_t seats = analyzed.trial.seats.size();
  std::vector<ShownMetric> shown;
  for (size_t k = 0; k < analysis::kGroupMetrics.size() && seats > 1; ++k) {
    const analysis::Metric& metric = analyzed.group.metrics[k];
    const bool of_chance = metric.name.starts_with("chance_") || metric.name.starts_with("surrogate_");
    if (of_chance && !metric.value) continue;  // synchrony_p has the reason.
    if (seats == 2 && (metric.name == "group_size" || metric.name == "group_analysed_s")) continue;
    if (metric.reason == analysis::kNoSurrogatesAsked) continue;
    shown.push_back({metric, std::string(analysis::kGroupMetrics[k].meaning)});
  }
  return shown;
}

std::vector<ShownMetric> ShownMetrics(const trials::AnalyzedTrial& analyzed) {
  std::vector<ShownMetric> shown = ShownOfPair(analyzed);
  const std::vector<ShownMetric> of_group = ShownOfGroup(analyzed);
  const bool group_first = analyzed.trial.seats.size() > 2 && analyzed.seats.size() == 2;
  for (ShownMetric& one : shown) {
    if (group_first)
      one.meaning = fmt::format("Seats {} and {}: {}", analyzed.seats[0], analyzed.seats[1], one.meaning);
  }
  shown.insert(group_first ? shown.begin() : shown.end(), of_group.begin(), of_group.end());
  return shown;
}

std::string Rounded(double value) {
  return std::abs(value) >= 1e4 ? fmt::format("{:.0f}", value) : fmt::format("{:.4g}", value);
}

std::string Describe(const model::Player& player) {
  std::string text = player.law;
  char separator = ':';
  for (const auto& [name, value] : player.parameters) {
    text += fmt::format("{} {} {:.6g}", separator, name, value);
    separator = ',';
  }
  return text;
}

std::string Methods(const trials::AnalysisOptions& options) {
  const analysis::PhaseBand band = options.metrics.phase_band;
  return fmt::format(
      "Data were analysed with mirrorlab {}. Positions{}, in track lengths, were resampled at 100 Hz by "
      "shape-preserving cubic interpolation; times inside gaps of over 250 ms were left out. Velocities are five-point "
      "central differences after a zero-phase, second-order Butterworth low-pass filter at {:g} Hz. The earth mover's "
      "distance (EMD) is the area between two cumulative distributions, {}, divided by the length of their support: "
      "−3.5 to 3.5 tracks/s for velocities and −π to π for phases. Relative phase is the angle of the smoothed Morlet "
      "cross-wavelet transform (Grinsted, Moore and Jevrejeva 2004), summed over the scales from {:g} to {:g} Hz that "
      "are clear of edge effects. Lag is the peak of the cross-covariance within {:g} s. Both are positive where "
      "player 1 leads. Densities are Gaussian kernel estimates with Silverman's bandwidth, and maps are classical "
      "multidimensional scaling (MDS) of EMDs.",
      Version(), options.as_seen ? fmt::format(" as drawn on the display of seat {}", *options.as_seen) : "",
      analysis::kLowPassHz,
      options.metrics.emd_bins ? fmt::format("on {} bins for velocities", *options.metrics.emd_bins)
                               : "without binning",
      band.low_hz, band.high_hz, analysis::kLongestLagS);
}

std::string GroupMethods() {
  return "Synchrony uses the Hilbert phase θ of each position less its mean. For two seats it is the length of the "
         "mean of exp(i (θ₁ − θ₂)). For a group it is the cluster-phase measure ρ, over the times at which every seat "
         "has a position. Where chance is given, surrogate groups took each seat from a different trial of the same "
         "kind, at the same trial time, and p is (1 + the surrogates at least as high) / (1 + the surrogates).";
}

std::string QualityHeading(const std::string& key) {
  static const std::map<std::string, std::string> kHeadings{
      {"round_trip_ms", "Round trip (ms)"},
      {"clock_uncertainty_ms", "Clock uncertainty (ms)"},
      {"sample_rate_hz", "Sample rate (Hz)"},
      {"lost_hand_share", "Hand lost (share)"},
      {"outages", "Outages"},
      {"outage_s", "Outage time (s)"},
      {"frames", "Frames"},
      {"dropped_frames", "Frames dropped"},
      {"unfocused_share", "Window unfocused (share)"},
      {"drawn_error_rms", "Drawn against computed virtual player, RMS (tracks)"},
      {"partner_age_ms", "Partner's dot, age (ms)"},
      {"late_samples", "Late samples"}};
  return kHeadings.contains(key) ? kHeadings.at(key) : key;
}

}  // namespace mirrorlab::report
