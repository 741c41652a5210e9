#include "clients/display/screens.h"

#include <algorithm>
#include <cmath>

#include "common/wire/phrases.h"

namespace mirrorlab::display {
namespace {

/// The study's phrases, or else the display's own.
class Phrases {
 public:
  explicit Phrases(const station::SessionState& state)
      : script_(state.settings ? state.settings->script() : v1::Script::default_instance()) {}

  std::string operator()(const std::string& key, const std::map<std::string, int64_t>& numbers = {}) const {
    const auto own = script_.phrases().find(key);
    std::string text = own != script_.phrases().end() ? own->second : wire::DefaultPhrases().at(key);
    for (const auto& [name, number] : numbers) {
      if (const size_t at = text.find('{' + name + '}'); at != std::string::npos)
        text.replace(at, name.size() + 2, std::to_string(number));
    }
    return text;
  }

 private:
  const v1::Script& script_;
};

Scene Instructions(const station::SessionState& state, const Situation& situation) {
  const Phrases say(state);
  const v1::TrialSettings& settings = *state.settings;
  const v1::Seat& seat = state.seat() == 0 ? v1::Seat::default_instance() : settings.seats(state.seat() - 1);
  const std::string task = state.seat() == 0                        ? "watch"
                           : seat.role() == v1::ROLE_LEADER         ? "leader"
                           : seat.role() == v1::ROLE_FOLLOWER       ? "follower"
                           : settings.kind() == v1::TRIAL_KIND_SOLO ? "solo"
                                                                    : "joint";
  const std::string how = state.seat() == 0 ? "" : say(situation.mouse ? "move_mouse" : "move_fingertip") + "\n";
  Scene scene{.screen = situation.t_ns ? Screen::kCountdown : Screen::kInstructions,
              .title = say(task),
              .text = seat.instructions().empty() ? how + say(task + "_text") : seat.instructions(),
              .countdown_s = -ToSeconds(situation.t_ns.value_or(0))};
  const auto add_hint = [&](const std::string& part) { scene.hint += (scene.hint.empty() ? "" : "  ·  ") + part; };
  if (settings.script().practice()) add_hint(say("practice"));
  if (state.view.trial_count() > 1)
    add_hint(say("round", {{"round", state.view.round()}, {"rounds", state.view.trial_count()}}));
  add_hint(say("length", {{"seconds", std::llround(ToSeconds(settings.duration_ns()))}}));
  const bool keyed = !situation.t_ns && state.view.self_paced();
  add_hint(say(!keyed ? "escape" : situation.ready ? "getting_ready" : "press_space"));
  return scene;
}

Scene Waiting(const station::SessionState& state, const Situation& situation) {
  const Phrases say(state);
  const auto& awaited = state.view.awaited();
  const bool sensor = std::ranges::any_of(awaited, [&](const v1::AwaitedClient& client) {
    return static_cast<int>(client.seat()) == state.station && client.kind() == v1::CLIENT_KIND_CAPTURE;
  });
  const bool partner = state.settings && !state.settings->script().hide_partner() &&
                       std::ranges::any_of(awaited, [&](const auto& client) {
                         return static_cast<int>(client.seat()) != state.station;
                       });
  Scene scene{.screen = Screen::kWaiting, .title = say("welcome"), .hint = say("escape")};
  if (!state.connected || state.view.paused()) {
    scene.text = say(state.connected ? "paused" : "connecting");
  } else if (situation.rest_left_ns > 0) {
    scene.title = say("rest");
    scene.text = say("rest_left", {{"seconds", std::llround(std::ceil(ToSeconds(situation.rest_left_ns)))}});
  } else {
    scene.text = say(sensor ? "waiting_for_sensor" : partner ? "waiting_for_partner" : "getting_ready");
    if (sensor && !situation.sensor_trouble.empty()) scene.text += "\n" + situation.sensor_trouble;
  }
  return scene;
}

Scene Form(const station::SessionState& state, const v1::Question* question) {
  const Phrases say(state);
  if (question == nullptr) {
    return {.screen = Screen::kForm,
            .title = say("consent"),
            .text = state.view.consent_text(),
            .hint = say("consent_keys"),
            .choices = {{"0", say("decline")}, {"1", say("agree")}}};
  }
  Scene scene{.screen = Screen::kForm,
              .title = question->text(),
              .hint = say("question_keys", {{"lowest", question->lowest()}, {"highest", question->highest()}})};
  for (uint32_t value = question->lowest(); value <= question->highest(); ++value)
    scene.choices.push_back({std::to_string(value)});
  scene.choices.front().label = question->lowest_label();
  scene.choices.back().label = question->highest_label();
  return scene;
}

Scene Ending(const station::SessionState& state, const Situation& situation) {
  const Phrases say(state);
  const bool aborted = situation.stopping || state.view.status() == v1::TRIAL_STATUS_ABORTED;
  const bool last = state.view.over() || state.view.round() == state.view.trial_count();
  Scene scene{.screen = Screen::kFinished, .title = say(aborted ? "stopped" : last ? "finished" : "well_done")};
  scene.text = say(situation.stored      ? "saved"
                   : !state.connected    ? "saved_here"
                   : state.view.paused() ? "paused"
                                         : "saving");
  if (!situation.stored && !state.connected && situation.stopping) scene.hint = say("close_anyway");
  return scene;
}

Colour ColourOf(uint32_t rgb) {
  return {static_cast<uint8_t>(rgb >> 16), static_cast<uint8_t>(rgb >> 8), static_cast<uint8_t>(rgb)};
}

}  // namespace

bool TimeToRead(const station::SessionState& state, const Situation& situation) {
  const v1::SessionView& view = state.view;
  return view.status() == v1::TRIAL_STATUS_WAITING && state.connected && view.consent_text().empty() &&
         !view.paused() && situation.rest_left_ns <= 0 &&
         std::ranges::all_of(view.awaited(), [](const v1::AwaitedClient& client) {
           return client.kind() == v1::CLIENT_KIND_DISPLAY && client.connected();
         });
}

Scene SceneFor(const station::SessionState& state, const Situation& situation) {
  const std::optional<int64_t>& t_ns = situation.t_ns;
  if (situation.stored || situation.stopping || state.view.status() > v1::TRIAL_STATUS_RUNNING)
    return Ending(state, situation);
  if (situation.asks_consent || situation.question != nullptr) return Form(state, situation.question);
  if (t_ns && *t_ns >= state.settings->duration_ns()) return Ending(state, situation);
  if (t_ns >= 0) {
    if (IsGivenUp(state, state.seat())) {
      return {
          .screen = Screen::kHandLost, .title = Phrases(state)("left_out"), .text = Phrases(state)("left_out_text")};
    }
    if (!situation.hand_lost) return {.screen = Screen::kPlaying};
    const std::string what = situation.mouse ? "pointer_lost" : "hand_lost";
    return {.screen = Screen::kHandLost, .title = Phrases(state)(what), .text = Phrases(state)(what + "_text")};
  }
  return t_ns || TimeToRead(state, situation) ? Instructions(state, situation) : Waiting(state, situation);
}

bool IsGivenUp(const station::SessionState& state, int seat) {
  return std::ranges::count(state.view.given_up(), static_cast<uint32_t>(seat)) > 0;
}

Disc DiscOf(const station::SessionState& state, int seat, double x, bool lost) {
  const Phrases say(state);
  const v1::Script& script = state.settings->script();
  if (seat == std::max(state.seat(), 1)) {
    return {x, script.has_own_colour() ? ColourOf(script.own_colour()) : kHumanBlue, true, lost,
            state.seat() == 0 ? say("player", {{"number", seat}}) : say("you")};
  }
  const bool one_partner = state.seat() != 0 && state.settings->seats(state.seat() - 1).sees_size() == 1;
  const bool computer = state.settings->seats(seat - 1).has_player() && !script.hide_partner();
  const bool leads = state.settings->seats(seat - 1).role() == v1::ROLE_LEADER;
  // Only a human's hand is ever lost, so showing that would give a hidden partner away.
  return {
      x, script.has_partner_colour() ? ColourOf(script.partner_colour()) : kVirtualGreen, false,
      lost && !script.hide_partner(),
      one_partner ? say(computer ? "computer" : "partner") : say(leads ? "the_leader" : "player", {{"number", seat}})};
}

}  // namespace mirrorlab::display
