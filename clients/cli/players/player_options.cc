#include "clients/cli/players/player_options.h"

#include <CLI/CLI.hpp>
#include <array>
#include <charconv>
#include <optional>
#include <string_view>

#include "common/base/errors.h"
#include "common/model/presets.h"

namespace mirrorlab::cli {
namespace {

/// The text that an option gives player `index`, or null.
const std::string* ValueFor(const std::vector<std::string>& given, std::string_view option, int index, int count) {
  if (given.empty()) return nullptr;
  if (given.size() != 1 && std::ssize(given) != count) {
    Refuse("{} is given {} times for {} virtual player{}; give it once for all, or once for each", option, given.size(),
           count, count == 1 ? "" : "s");
  }
  return &given[given.size() == 1 ? 0 : index];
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

}  // namespace

void AddPlayerOptions(CLI::App& command, PlayerOptions& options) {
  const auto add = [&](const char* name, std::vector<std::string>& values, const char* form, const char* help) {
    return command.add_option(name, values, help)
        ->type_name(form)
        ->allow_extra_args(false)
        ->group("Virtual players (give each option once for all, or once for each in order)");
  };
  add("--preset", options.presets, "NAME", "improviser, follower, leader, or dyad1 to dyad8");
  add("--weights", options.weights, "P,SIGMA,V", "Weights of position, signature and velocity; they sum to 1");
  auto* hkb = add("--hkb", options.hkb, "ALPHA,BETA,GAMMA,OMEGA", "The HKB oscillator (default 1,1,1,1)");
  add("--linear", options.linear, "A,B", "The linear end effector x'' + A x' + B x = u instead")->excludes(hkb);
  add("--eta", options.eta, "E", "The weight of effort (default 1e-4)");
  add("--period", options.period, "T", "Seconds a step, the same for all (default: the preset's)");
}

ResolvedPlayers ResolvePlayers(const PlayerOptions& options, int count, const std::string& default_preset) {
  if (count == 0 && !options.empty()) Refuse("there is no virtual player for --preset, --weights and the like to set");
  ResolvedPlayers resolved{{}, model::FindPreset(default_preset).period_ns};
  for (int i = 0; i < count; ++i) {
    const std::string* name = ValueFor(options.presets, "--preset", i, count);
    const model::Preset& preset = model::FindPreset(name != nullptr ? *name : default_preset);
    model::Player& player = resolved.players.emplace_back(preset.player(i));
    if (const auto weights = NumbersFor<3>(options.weights, "--weights", i, count)) model::SetWeights(player, *weights);
    if (const auto hkb = NumbersFor<4>(options.hkb, "--hkb", i, count)) model::SetHkb(player, *hkb);
    if (const auto linear = NumbersFor<2>(options.linear, "--linear", i, count)) model::SetLinear(player, *linear);
    if (const auto eta = NumbersFor<1>(options.eta, "--eta", i, count)) player.parameters["eta"] = eta->front();

    const auto period = NumbersFor<1>(options.period, "--period", i, count);
    const int64_t period_ns = period ? model::CheckedNanoseconds(period->front(), "--period") : preset.period_ns;
    if (i > 0 && period_ns != resolved.period_ns) {
      Refuse("the virtual players have periods of {} s and {} s, but must step together; give one --period for all",
             ToSeconds(resolved.period_ns), ToSeconds(period_ns));
    }
    resolved.period_ns = period_ns;
  }
  return resolved;
}

}  // namespace mirrorlab::cli
