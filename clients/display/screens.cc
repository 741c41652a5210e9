#include "clients/display/screens.h"

#include <fmt/core.h>

#include <algorithm>

namespace mirrorlab::display {
namespace {

constexpr const char* kEscapeHint = "Escape stops the session";

struct Words {
  std::string title;
  std::string text;
};

Words InstructionsFor(const station::SessionState& state, bool mouse) {
  const v1::TrialSettings& settings = *state.settings;
  if (state.seat == 0) return {"Virtual players", "Watch them improvise together."};
  const v1::Seat& seat = settings.seats(state.seat - 1);
  const std::string how =
      fmt::format("Move {} left and right to move your disc.\n", mouse ? "the mouse" : "your fingertip");
  const bool group = settings.seats_size() > 2;
  Words words{"Move together", how + "Imitate each other and create interesting motion together. No one leads."};
  if (settings.kind() == v1::TRIAL_KIND_SOLO)
    words = {"On your own", how + "Create interesting motion, in your own way."};
  if (seat.role() == v1::ROLE_LEADER) {
    words = {"You lead",
             how + "Create interesting motion. " + (group ? "The others" : "Your partner") + " will follow you."};
  }
  if (seat.role() == v1::ROLE_FOLLOWER) {
    words = {"You follow",
             how + "Stay as close to " + (group ? "the other discs" : "your partner's disc") + " as you can."};
  }
  if (!seat.instructions().empty()) words.text = seat.instructions();
  return words;
}

std::string WaitingFor(const station::SessionState& state, const Situation& situation) {
  if (!state.connected) return "Connecting to the server…";
  const bool own = std::ranges::any_of(state.view.awaited(), [&](const v1::AwaitedClient& client) {
    return static_cast<int>(client.seat()) == state.seat && client.kind() == v1::CLIENT_KIND_CAPTURE;
  });
  if (!own) return state.view.awaited().empty() ? "Getting ready…" : "Waiting for your partner…";
  return situation.sensor_trouble.empty() ? "Waiting for the sensor…"
                                          : "Waiting for the sensor.\n" + situation.sensor_trouble;
}

Scene Ending(const station::SessionState& state, const Situation& situation) {
  const bool aborted = situation.stopping || state.view.status() == v1::TRIAL_STATUS_ABORTED;
  const bool last = aborted || state.view.over() || state.view.trial_number() == state.view.trial_count();
  Scene scene{.screen = Screen::kFinished, .title = aborted ? "Stopped" : last ? "Finished" : "Well done"};
  scene.text = situation.stored ? "Everything is saved. Thank you!" : "Saving…";
  if (!situation.stored && !state.connected) {
    scene.text = "Saved on this computer. Waiting for the server…";
    scene.hint = situation.stopping ? "Escape closes this window. The data is sent at the next start." : "";
  }
  return scene;
}

}  // namespace

bool EveryoneIsHere(const v1::SessionView& view) {
  return std::ranges::all_of(view.awaited(), [](const v1::AwaitedClient& client) {
    return client.kind() == v1::CLIENT_KIND_DISPLAY && client.connected();
  });
}

Scene SceneFor(const station::SessionState& state, const Situation& situation) {
  const std::optional<int64_t>& t_ns = situation.t_ns;
  if (situation.stored || situation.stopping || state.view.over() || (t_ns && *t_ns >= state.settings->duration_ns())) {
    return Ending(state, situation);
  }
  if (t_ns >= 0) {
    if (!situation.hand_lost) return {.screen = Screen::kPlaying};
    return {.screen = Screen::kHandLost,
            .title = situation.mouse ? "Pointer not found" : "Hand not seen",
            .text = situation.mouse ? "Move the mouse over this window." : "Hold your hand over the sensor."};
  }
  const bool waiting = state.view.status() == v1::TRIAL_STATUS_WAITING;
  if (!t_ns && !(waiting && state.connected && EveryoneIsHere(state.view))) {
    return {.screen = Screen::kWaiting,
            .title = "The mirror game",
            .text = WaitingFor(state, situation),
            .hint = kEscapeHint};
  }
  auto [title, text] = InstructionsFor(state, situation.mouse);
  Scene scene{.screen = t_ns ? Screen::kCountdown : Screen::kInstructions, .title = title, .text = text};
  scene.countdown_s = -ToSeconds(t_ns.value_or(0));
  const std::string length = fmt::format("{:g} seconds", std::round(ToSeconds(state.settings->duration_ns())));
  scene.hint = state.view.trial_count() == 1
                   ? length
                   : fmt::format("Round {} of {}  ·  {}", state.view.trial_number(), state.view.trial_count(), length);
  const bool awaits_key = !t_ns && state.view.self_paced() && !situation.ready;
  const bool awaits_partner = !t_ns && state.view.self_paced() && state.view.awaited_size() > 0;
  scene.hint += fmt::format("  ·  {}", awaits_key       ? "Press Space when you are ready"
                                       : awaits_partner ? "Waiting for your partner…"
                                                        : kEscapeHint);
  return scene;
}

std::string LabelOf(const station::SessionState& state, int seat) {
  if (seat == state.seat) return "You";
  return state.seat != 0 && state.settings->seats_size() == 2 ? "Partner" : fmt::format("Player {}", seat);
}

}  // namespace mirrorlab::display
