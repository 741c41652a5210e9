#include "clients/cli/players/player_options.h"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <array>
#include <charconv>
#include <map>
#include <optional>
#include <string_view>

#include "common/base/errors.h"
#include "common/model/presets.h"

namespace mirrorlab::cli {
namespace {

/// The text that an option gives player `index`. Null if it is not given, or if a "-" keeps the player's place.
const std::string* ValueFor(const std::vector<std::string>& given, std::string_view option, int index, int count) {
  if (given.empty()) return nullptr;
  if (given.size() != 1 && std::ssize(given) != count) {
    Refuse("{} is given {} times for {} virtual player{}; give it once for all, or once for each", option, given.size(),
           count, count == 1 ? "" : "s");
  }
  const std::string& text = given[given.size() == 1 ? 0 : index];
  return given.size() > 1 && text == "-" ? nullptr : &text;
}

template <size_t kCount>
std::optional<std::array<double, kCount>> NumbersFor(const std::vector<std::string>& given, std::string_view option,
                                                     int index, int count) {
  const std::string* text = ValueFor(given, option, index, count);
  if (text == nullptr) return std::nullopt;
  std::array<double, kCount> numbers{};
  const char* next = text->data();
  const char* const end = next + text->size();
  for (size_t i = 0; i < kCount; ++i) {
    while (next != end && (*next == ' ' || *next == '+')) ++next;
    const auto parsed = std::from_chars(next, end, numbers[i]);
    for (next = parsed.ptr; next != end && *next == ' ';) ++next;
    const bool well_ended = i + 1 == kCount ? next == end : next != end && *next++ == ',';
    if (parsed.ec == std::errc() && well_ended) continue;
    Refuse("{} is '{}', but must be {}", option, *text,
           kCount == 1 ? "a number" : fmt::format("{} numbers with commas between them", kCount));
  }
  return numbers;
}

/// From "kp=200,ks=20".
std::map<std::string, double> NamedNumbers(const std::string& text) {
  std::map<std::string, double> numbers;
  for (const std::string& part : CLI::detail::split(text, ',')) {
    const size_t equals = part.find('=');
    if (equals == std::string::npos) Refuse("--parameters is '{}', but must be like kp=200,ks=20", text);
    const std::string name = CLI::detail::trim_copy(part.substr(0, equals));
    const auto number = NumbersFor<1>({part.substr(equals + 1)}, "--parameters " + name, 0, 1);
    if (number && !numbers.emplace(name, number->front()).second) Refuse("--parameters names {} twice", name);
  }
  return numbers;
}

/// Applies the options that change a preset. One that is given once passes over the players that have no such
/// setting, unless none has it.
void AdjustPlayers(const PlayerOptions& options, std::vector<model::Player>& players) {
  const int count = static_cast<int>(players.size());
  for (int i = 0; i < count; ++i) {
    model::Player& player = players[i];
    const auto meant = [&](const std::vector<std::string>& given, const std::string& name) {
      const auto has = [&](const model::Player& one) { return one.parameters.contains(name); };
      return given.size() != 1 || has(player) || std::ranges::none_of(players, has);
    };
    // Only the optimal player has an eta.
    const auto weights = NumbersFor<3>(options.weights, "--weights", i, count);
    if (weights && meant(options.weights, "eta")) model::SetWeights(player, *weights);
    const auto hkb = NumbersFor<4>(options.hkb, "--hkb", i, count);
    if (hkb && meant(options.hkb, "omega")) model::SetHkb(player, *hkb);
    const auto linear = NumbersFor<2>(options.linear, "--linear", i, count);
    if (linear && meant(options.linear, "eta")) model::SetLinear(player, *linear);
    const auto eta = NumbersFor<1>(options.eta, "--eta", i, count);
    if (eta && meant(options.eta, "eta")) model::SetParameter(player, "eta", eta->front());
    const std::string* text = ValueFor(options.parameters, "--parameters", i, count);
    if (text == nullptr) continue;
    for (const auto& [name, value] : NamedNumbers(*text)) {
      if (meant(options.parameters, name)) model::SetParameter(player, name, value);
    }
  }
}

}  // namespace

void AddPlayerOptions(CLI::App& command, PlayerOptions& options) {
  const auto add = [&](const char* name, std::vector<std::string>& values, const char* form, const char* help) {
    return command.add_option(name, values, help)
        ->type_name(form)
        ->allow_extra_args(false)
        ->group("Virtual players (give each option once for all, or once for each in order)");
  };
  std::vector<std::string_view> presets;
  for (const model::Preset& preset : model::Presets()) presets.emplace_back(preset.name);
  add("--preset", options.presets, "NAME", fmt::format("{}", fmt::join(presets, ", ")).c_str());
  add("--weights", options.weights, "P,SIGMA,V", "Weights of position, signature and velocity; they sum to 1");
  auto* hkb = add("--hkb", options.hkb, "ALPHA,BETA,GAMMA,OMEGA", "The HKB oscillator (default 1,1,1,1)");
  add("--linear", options.linear, "A,B", "The linear end effector x'' + A x' + B x = u instead")->excludes(hkb);
  add("--eta", options.eta, "E", "The weight of effort (default 1e-4)");
  add("--parameters", options.parameters, "NAME=VALUE,...", "Any player's own settings, such as kp=100,ks=10");
  add("--period", options.period, "T", "Seconds a step, the same for all (default: the preset's)");
}

ResolvedPlayers ResolvePlayers(const PlayerOptions& options, int count, const std::string& default_preset) {
  if (count == 0 && !options.empty()) Refuse("there is no virtual player for --preset, --weights and the like to set");
  ResolvedPlayers resolved{{}, model::FindPreset(default_preset).period_ns};
  for (int i = 0; i < count; ++i) {
    const std::string* name = ValueFor(options.presets, "--preset", i, count);
    const model::Preset& preset = model::FindPreset(name != nullptr ? *name : default_preset);
    resolved.players.push_back(preset.player(i));
    const auto period = NumbersFor<1>(options.period, "--period", i, count);
    const int64_t period_ns = period ? model::CheckedNanoseconds(period->front(), "--period") : preset.period_ns;
    if (i > 0 && period_ns != resolved.period_ns) {
      Refuse("the virtual players have periods of {} s and {} s, but must step together; give one --period for all",
             ToSeconds(resolved.period_ns), ToSeconds(period_ns));
    }
    resolved.period_ns = period_ns;
  }
  AdjustPlayers(options, resolved.players);
  return resolved;
}

void AddGroupOptions(CLI::App& command, GroupOptions& options) {
  command.add_option("--virtual-players", options.virtual_players, "How many (default: one for each --signature)")
      ->type_name("N")
      ->check(CLI::Range(0, 100'000));
  command
      .add_option("--topology", options.topology,
                  "Who sees whom: complete (default), ring, path, star, or a file with an adjacency matrix")
      ->type_name("NAME|FILE");
}

int CountPlayers(const GroupOptions& group, const std::vector<std::string>& signatures, const PlayerOptions& options) {
  return group.virtual_players.value_or(static_cast<int>((signatures.empty() ? options.presets : signatures).size()));
}

std::vector<std::string> DealSignatures(const std::vector<std::string>& given,
                                        const std::vector<model::Player>& players) {
  if (given.size() == players.size()) return given;
  const auto needed = std::ranges::count_if(players, model::NeedsSignature);
  if (given.empty() && needed > 0) {
    Refuse("the {} player needs a --signature", std::ranges::find_if(players, model::NeedsSignature)->law);
  }
  if (players.empty() || (given.size() != 1 && std::ssize(given) != needed)) {
    Refuse("--signature is given {} time(s) for {} virtual player(s); give it once for all, or once for each",
           given.size(), players.size());
  }
  std::vector<std::string> dealt;
  dealt.reserve(players.size());
  size_t next = 0;
  for (const model::Player& player : players) {
    dealt.push_back(model::NeedsSignature(player) ? given[next++ % given.size()] : "");
  }
  return dealt;
}

}  // namespace mirrorlab::cli
