#include "common/exchange/paper_layouts.h"

#include <algorithm>
#include <charconv>
#include <utility>

#include "common/base/errors.h"

namespace mirrorlab::exchange {
namespace {

using formats::MatValue;
using MatValues = std::vector<const MatValue*>;

constexpr double kPaperRateHz = 100;

/// The structs and lists in a value, by the numbers in their names if all have one, since version 7.3 sorts by letter.
MatValues Parts(const MatValue& value) {
  MatValues parts;
  for (const MatValue& child : value.children) {
    if (!child.children.empty()) parts.push_back(&child);
  }
  const auto number = [](const MatValue* part) { return LastNumberIn(part->name); };
  if (std::ranges::all_of(parts, number)) std::ranges::stable_sort(parts, {}, number);
  return parts;
}

bool IsHumanPlayer(const MatValue* value) { return value->Field("solo") != nullptr && value->Field("JI") != nullptr; }

bool IsSimulatedTrial(const MatValue* value) {
  return value->Field("t") != nullptr && value->Field("x") != nullptr && value->Field("sig") != nullptr;
}

/// Empty unless it is a virtual player.
MatValues SimulatedTrials(const MatValue* player) {
  MatValues trials = Parts(*player);
  if (trials.size() == 1 && trials[0]->kind == MatValue::Kind::kList) trials = Parts(*trials[0]);  // player.trial(k)
  return std::ranges::all_of(trials, IsSimulatedTrial) ? trials : MatValues();
}

std::vector<double> OneSeries(const MatValue& value, std::string_view field, const MatContext& context) {
  std::vector<std::vector<double>> series;
  if (const MatValue* found = value.Field(field)) series = SeriesIn(*found);
  if (series.size() != 1) Refuse("{} has no vector {}", context.Place(value), field);
  return std::move(series[0]);
}

/// A track for each row of a human player's `solo` or `JI`.
std::vector<Track> HumanTracks(const MatValue& player, std::string_view field, int number, const MatContext& context) {
  const MatValue& matrix = *player.Field(field);
  const MatValue* times = player.Field("t");
  std::vector<Track> tracks;
  for (std::vector<double>& x : SeriesIn(matrix)) {
    Track& track = tracks.emplace_back(Track{.x = std::move(x), .player = number});
    track.t_s = times != nullptr ? OneSeries(player, "t", context)
                                 : EvenTimes(track.x.size(), context.options.rate_hz.value_or(kPaperRateHz));
  }
  if (tracks.empty() && !matrix.children.empty()) {
    Refuse("{} is not a matrix with a row for each trial", context.Place(matrix));
  }
  return tracks;
}

std::vector<Track> SimulatedTracks(const MatValue* player, int number, const std::string& dyad,
                                   const MatContext& context) {
  std::vector<Track> tracks;
  for (const MatValue* trial : SimulatedTrials(player)) {
    tracks.push_back({.t_s = OneSeries(*trial, "t", context), .x = OneSeries(*trial, "x", context), .player = number});
    const std::vector<double>& solo = trial->Field("sig")->numbers;
    if (solo.size() == 1) tracks.back().signature = fmt::format("{}-p{}-solo{}", dyad, number, solo[0]);
  }
  return tracks;
}

}  // namespace

int LastNumberIn(std::string_view path) {
  constexpr std::string_view kDigits = "0123456789";
  path = path.substr(0, path.find_last_of(kDigits) + 1);
  path.remove_prefix(path.find_last_not_of(kDigits) + 1);
  int number = 0;
  std::from_chars(path.data(), path.data() + path.size(), number);
  return number;
}

bool IsPaperDyad(const MatValue& value) {
  const MatValues players = Parts(value);
  const auto is_virtual = [](const MatValue* player) { return !SimulatedTrials(player).empty(); };
  return players.size() == 2 &&
         (std::ranges::all_of(players, IsHumanPlayer) || std::ranges::all_of(players, is_virtual));
}

std::vector<Item> PaperDyadItems(const MatValue& dyad, const std::string& label, const MatContext& context) {
  const MatValues players = Parts(dyad);
  const bool simulated = !std::ranges::all_of(players, IsHumanPlayer);
  std::vector<Item> items;
  const auto add = [&](const std::string& what, size_t index, const MatValue& where, std::vector<Track> tracks) {
    const std::string name = fmt::format("{}-{}{}", label, what, index + 1);
    Tidy(tracks, fmt::format("{} ({})", context.Place(where), name));
    items.push_back({.name = name,
                     .path = where.path,
                     .dyad = label,
                     .number = static_cast<int>(index + 1),
                     .simulated = simulated,
                     .tracks = std::move(tracks)});
  };
  std::vector<std::vector<Track>> joint;
  for (int player = 1; player <= 2; ++player) {
    const MatValue* value = players[player - 1];
    joint.push_back(simulated ? SimulatedTracks(value, player, label, context)
                              : HumanTracks(*value, "JI", player, context));
    if (simulated) continue;
    const std::vector<Track> solos = HumanTracks(*value, "solo", player, context);
    for (size_t k = 0; k < solos.size(); ++k)
      add(fmt::format("p{}-solo", player), k, *value->Field("solo"), {solos[k]});
  }
  if (joint[0].size() != joint[1].size()) {
    Refuse("{}: one player has {} joint trials and the other {}", context.Place(dyad), joint[0].size(),
           joint[1].size());
  }
  for (size_t k = 0; k < joint[0].size(); ++k)
    add(simulated ? "simulated" : "joint", k, dyad, {joint[0][k], joint[1][k]});
  return items;
}

bool IsAvatarTrial(const MatValue& value) {
  return value.Field("JIposHP") != nullptr && value.Field("JIposVP") != nullptr;
}

std::vector<Item> AvatarItems(const MatValue& value, const std::string& label, const MatContext& context) {
  std::vector<Item> items;
  Item joint{.name = label + "-joint", .path = value.path, .dyad = label};
  for (const std::string who : {"HP", "VP"}) {
    const MatValue& positions = *value.Field("JIpos" + who);
    const int player = who == "HP" ? 1 : 2;
    joint.tracks.push_back(
        {.t_s = OneSeries(positions, "t", context), .x = OneSeries(positions, "x", context), .player = player});
    const MatValue* solo = value.Field("Sig" + who);
    if (solo == nullptr) continue;
    Item& signature =
        items.emplace_back(Item{.name = fmt::format("{}-Sig{}", label, who), .path = solo->path, .dyad = label});
    signature.tracks.push_back(
        {.t_s = OneSeries(*solo, "t", context), .v = OneSeries(*solo, "v", context), .player = player});
    Tidy(signature.tracks, context.Place(*solo));
    joint.tracks.back().signature = signature.name;
  }
  Tidy(joint.tracks, context.Place(value));
  items.push_back(std::move(joint));
  return items;
}

}  // namespace mirrorlab::exchange
