#include "common/study/players.h"

#include <algorithm>
#include <memory>

#include "common/model/law.h"
#include "common/model/presets.h"
#include "common/model/synthetic.h"

namespace mirrorlab::study {
namespace {

constexpr std::string_view kPlayerNoun = "virtual player";

/// As Value::For, where one value is itself a list of numbers.
Value TupleFor(const Value& value, int index, int count) {
  const std::vector<Value> items = value.Items();
  return !items.empty() && items.front().node->is_array() ? value.For(index, count, kPlayerNoun) : value;
}

void SetParameters(const toml::node& node, model::Player& player) {
  if (!node.is_table()) RefuseAt(node, "parameters must be names with numbers, as in {{ eta = 0.001 }}");
  for (const auto& [name, value] : *node.as_table()) {
    player.parameters[std::string(name.str())] = formats::NumberOf(value, "each of the parameters");
  }
}

/// Applies the keys of the study, the block or the condition. A preset there starts the player afresh.
void ApplyLevel(const Settings& settings, size_t level, int index, int count, model::Seat& seat, int64_t& period_ns) {
  model::Player& player = *seat.player;
  const auto apply = [&](const Value& value, const auto& change) {
    if (!value) return;
    formats::AtLineOf(*value.node, [&] {
      change(*value.node);
      model::FindLaw(player.law).check(player);
    });
  };
  const auto one = [&](std::string_view key) { return settings.At(level, key).For(index, count, kPlayerNoun); };
  const auto tuple = [&](std::string_view key) { return TupleFor(settings.At(level, key), index, count); };
  using formats::NumbersOf;
  using Node = const toml::node&;

  apply(one("preset"), [&](Node node) {
    const model::Preset& preset = model::FindPreset(formats::TextOf(node, "preset"));
    player = preset.player(index);
    period_ns = preset.period_ns;
  });
  if (tuple("hkb") && tuple("linear")) {
    RefuseAt(*tuple("linear").node, "hkb and linear are two end effectors; give only one");
  }
  apply(tuple("weights"), [&](Node node) { model::SetWeights(player, NumbersOf<3>(node, "weights")); });
  apply(tuple("hkb"), [&](Node node) { model::SetHkb(player, NumbersOf<4>(node, "hkb")); });
  apply(tuple("linear"), [&](Node node) { model::SetLinear(player, NumbersOf<2>(node, "linear")); });
  apply(one("eta"), [&](Node node) { player.parameters["eta"] = formats::NumberOf(node, "eta"); });
  apply(one("parameters"), [&](Node node) { SetParameters(node, player); });
}

v1::SignatureRule RuleNamed(const std::string& name) {
  const std::string word = AsWord(name);
  return word == "own-solo"        ? v1::SIGNATURE_RULE_OWN_SOLO
         : word == "most-similar"  ? v1::SIGNATURE_RULE_MOST_SIMILAR
         : word == "least-similar" ? v1::SIGNATURE_RULE_LEAST_SIMILAR
                                   : v1::SIGNATURE_RULE_UNSPECIFIED;
}

}  // namespace

void AddVirtualSeats(const Settings& settings, int count, std::string_view default_preset, model::Game& game) {
  static const auto stand_in = std::make_shared<const model::Signature>(model::SyntheticMovement(1).ToSignature(5));
  const model::Preset& preset = model::FindPreset(default_preset);
  for (int index = 0; index < count; ++index) {
    model::Seat seat{.player = preset.player(index), .signature = stand_in, .sees = {1}};
    int64_t period_ns = preset.period_ns;
    for (size_t level = 0; level < settings.depth(); ++level)
      ApplyLevel(settings, level, index, count, seat, period_ns);
    period_ns = settings["period_s"].Nanoseconds(ToSeconds(model::kShortestPeriodNs),
                                                 ToSeconds(model::kLongestPeriodNs), ToSeconds(period_ns));
    if (index > 0 && period_ns != game.period_ns) {
      RefuseAt(*settings["preset"].node, "these presets differ in their periods; give one period_s for all");
    }
    game.period_ns = period_ns;
    game.seats.push_back(std::move(seat));
  }
}

void AssignSignatures(const Settings& settings, v1::TrialSettings& trial, std::map<std::string, size_t>& lines) {
  const int count = static_cast<int>(std::ranges::count_if(trial.seats(), &v1::Seat::has_player));
  const int humans = trial.seats_size() - count;
  const auto named = [&](const Value& value) {
    return lines.emplace(value.Label(), value.node->source().begin.line).first->first;
  };
  for (int index = 0; index < count; ++index) {
    if (!model::NeedsSignature({trial.seats(humans + index).player().law()})) continue;
    const Value signature = settings["signature"].For(index, count, kPlayerNoun);
    if (!signature) {
      RefuseAt(settings.innermost(),
               "a virtual partner needs a signature: a name in the library, \"own-solo\", \"most-similar\" or "
               "\"least-similar\". For a trial alone, set role = \"solo\"");
    }
    const v1::SignatureRule rule = RuleNamed(signature.Label());
    if (rule == v1::SIGNATURE_RULE_UNSPECIFIED) {
      trial.mutable_seats(humans + index)->mutable_player()->set_signature_name(named(signature));
      continue;
    }
    v1::SignatureChoice& choice = *trial.mutable_script()->add_choices();
    choice.set_seat(humans + index + 1);
    choice.set_rule(rule);
    choice.set_station(trial.seats(index % humans).station());
    if (rule == v1::SIGNATURE_RULE_OWN_SOLO) continue;
    const Value candidates = settings["candidates"];
    for (const Value& candidate : candidates.Items()) choice.add_candidates(named(candidate));
    if (candidates && choice.candidates_size() < 2) {
      RefuseAt(*candidates.node,
               "list two or more candidates to choose from, or leave the key out for all the library");
    }
  }
}

}  // namespace mirrorlab::study
