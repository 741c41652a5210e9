#include "clients/display/screens.h"

#include <algorithm>
#include <cmath>

#include "clients/display/view/pages.h"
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

constexpr int kLinesOnAPage = 10;
constexpr int kLinesAboveTheTrack = 4;

void AddHint(Scene& scene, const std::string& part) { scene.hint += (scene.hint.empty() ? "" : "  ·  ") + part; }

bool IsLong(const std::string& text, int lines) { return Pages(text, lines).size() > 1; }

/// The key of the phrase that names the participant's task.
std::string TaskOf(const station::SessionState& state) {
  if (state.seat() == 0) return "watch";
  const v1::Role role = state.settings->seats(state.seat() - 1).role();
  if (role == v1::ROLE_LEADER || role == v1::ROLE_FOLLOWER) return role == v1::ROLE_LEADER ? "leader" : "follower";
  return state.settings->kind() == v1::TRIAL_KIND_SOLO ? "solo" : "joint";
}

std::string InstructionsOf(const station::SessionState& state, const Situation& situation) {
  const Phrases say(state);
  if (state.seat() == 0) return say("watch_text");
  const std::string& own = state.settings->seats(state.seat() - 1).instructions();
  return own.empty() ? say(situation.mouse ? "move_mouse" : "move_fingertip") + "\n" + say(TaskOf(state) + "_text")
                     : own;
}

/// Only where the session is self-paced is there a key to turn the pages of instructions with.
std::vector<std::string> PagesShown(const station::SessionState& state, const Situation& situation) {
  if (situation.asks_consent) return Pages(state.view.consent_text(), kLinesOnAPage);
  const std::string text = InstructionsOf(state, situation);
  return state.view.self_paced() ? Pages(text, kLinesOnAPage) : std::vector{text};
}

/// Puts the page and its number into the scene. True if another page follows.
bool ShowPage(const station::SessionState& state, const Situation& situation, Scene& scene) {
  const std::vector<std::string> pages = PagesShown(state, situation);
  const int count = static_cast<int>(pages.size());
  const int index = std::min(situation.page, count - 1);
  scene.text = pages[index];
  scene.page = count > 1 || IsLong(scene.text, kLinesAboveTheTrack);
  if (count > 1) AddHint(scene, Phrases(state)("page", {{"page", index + 1}, {"pages", count}}));
  return index + 1 < count;
}

Scene Instructions(const station::SessionState& state, const Situation& situation) {
  const Phrases say(state);
  Scene scene{.screen = situation.t_ns ? Screen::kCountdown : Screen::kInstructions,
              .title = say(TaskOf(state)),
              .countdown_s = -ToSeconds(situation.t_ns.value_or(0))};
  if (state.settings->script().practice()) AddHint(scene, say("practice"));
  if (state.view.trial_count() > 1)
    AddHint(scene, say("round", {{"round", state.view.round()}, {"rounds", state.view.trial_count()}}));
  AddHint(scene, say("length", {{"seconds", std::llround(ToSeconds(state.settings->duration_ns()))}}));
  if (situation.t_ns) {
    // The count leaves room for two lines.
    if (const std::string text = InstructionsOf(state, situation); !IsLong(text, 2)) scene.text = text;
    AddHint(scene, say("escape"));
  } else if (ShowPage(state, situation, scene)) {
    AddHint(scene, say("next_page"));
  } else {
    AddHint(scene, say(!state.view.self_paced() ? "escape" : situation.ready ? "getting_ready" : "press_space"));
  }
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
  if (!state.connected) {
    scene.text = say("connecting");
  } else if (state.view.paused()) {
    scene.title = say("paused");
    scene.text = say("paused_text");
  } else if (situation.rest_left_ns > 0) {
    scene.title = say("rest");
    scene.text = say("rest_left", {{"seconds", std::llround(std::ceil(ToSeconds(situation.rest_left_ns)))}});
  } else {
    scene.text = say(sensor ? "waiting_for_sensor" : partner ? "waiting_for_partner" : "getting_ready");
    if (sensor && !situation.sensor_trouble.empty()) scene.text += "\n" + situation.sensor_trouble;
  }
  return scene;
}

Scene Consent(const station::SessionState& state, const Situation& situation) {
  const Phrases say(state);
  Scene scene{.screen = Screen::kForm, .title = say("consent")};
  if (ShowPage(state, situation, scene)) {
    AddHint(scene, say("next_page"));
    return scene;
  }
  AddHint(scene, say(situation.page > 0 ? "first_page" : "consent_keys"));
  scene.choices = {{"0", say("decline"), situation.chosen == 0U}, {"1", say("agree"), situation.chosen == 1U}};
  return scene;
}

Scene Rating(const station::SessionState& state, const Situation& situation) {
  const v1::Question& question = *situation.question;
  Scene scene{
      .screen = Screen::kForm,
      .title = question.text(),
      .hint = Phrases(state)("question_keys", {{"lowest", question.lowest()}, {"highest", question.highest()}})};
  for (uint32_t value = question.lowest(); value <= question.highest(); ++value)
    scene.choices.push_back({.key = std::to_string(value), .chosen = situation.chosen == value});
  scene.choices.front().label = question.lowest_label();
  scene.choices.back().label = question.highest_label();
  return scene;
}

Scene Ending(const station::SessionState& state, const Situation& situation) {
  const Phrases say(state);
  const bool aborted = situation.stopping || state.view.status() == v1::TRIAL_STATUS_ABORTED;
  const bool last = state.view.over() || state.view.round() == state.view.trial_count();
  Scene scene{.screen = Screen::kFinished, .title = say(aborted ? "stopped" : last ? "finished" : "well_done")};
  // Until the session is over, what takes time is another participant's trial or answers.
  scene.text = say(situation.declined                        ? "declined"
                   : situation.stored                        ? "saved"
                   : !state.connected                        ? "saved_here"
                   : state.view.paused()                     ? "paused_text"
                   : state.view.over() || situation.stopping ? "saving"
                                                             : "wait");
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

int PageCount(const station::SessionState& state, const Situation& situation) {
  return static_cast<int>(PagesShown(state, situation).size());
}

Scene SceneFor(const station::SessionState& state, const Situation& situation) {
  const std::optional<int64_t>& t_ns = situation.t_ns;
  if (situation.stored || situation.stopping || state.view.status() > v1::TRIAL_STATUS_RUNNING)
    return Ending(state, situation);
  if (situation.asks_consent) return Consent(state, situation);
  if (situation.question != nullptr) return Rating(state, situation);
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
