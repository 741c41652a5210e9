#include "clients/display/display.h"

#include <spdlog/spdlog.h>

#include <cmath>

#include "clients/display/ahead/stage.h"
#include "clients/display/own_capture.h"
#include "clients/display/pacer.h"
#include "clients/display/pending_answer.h"
#include "clients/display/screens.h"
#include "clients/display/view/window.h"
#include "clients/station/link/link.h"
#include "clients/station/narration.h"
#include "clients/station/station.h"
#include "common/base/clock.h"
#include "common/net/samples.h"
#include "common/wire/game.h"

namespace mirrorlab::display {
namespace {

constexpr int64_t kFrameBatchNs = 250 * kMillisecondNs;
constexpr int64_t kFlashNs = 100 * kMillisecondNs;
constexpr int64_t kFarewellNs = 1500 * kMillisecondNs;
/// A lost hand is announced only once it is more than a flicker.
constexpr int64_t kLostForNs = 200 * kMillisecondNs;

class Display {
 public:
  explicit Display(const DisplayOptions& options)
      : options_(options),
        window_({.fullscreen = options.fullscreen}),
        station_(options.station, v1::CLIENT_KIND_DISPLAY) {
    if (!options.sensor.source.empty()) capture_.emplace(options.station, options.sensor);
    situation_.mouse = options.sensor.source == "mouse";
  }

  void Run() {
    for (std::optional<int64_t> leave_ns; !leave_ns || MonotonicNs() < leave_ns;) {
      do {
        Handle(window_.Wait(pacer_.draw_at_ns()));
      } while (MonotonicNs() < pacer_.draw_at_ns());
      if (StopRequested()) station_.Leave("stopped before the session was over");
      const int64_t now_ns = MonotonicNs();
      const bool captured = !capture_ || capture_->Done();
      situation_.stored = situation_.stored || (station_.Poll(now_ns) && captured);
      if (situation_.stored && !leave_ns) leave_ns = now_ns + kFarewellNs;
      Listen(now_ns);
      Ask();
      Report(now_ns);
      Show(now_ns);
    }
  }

 private:
  struct Trial {
    uint32_t number = 0;
    std::optional<Stage> stage;
    std::vector<model::Sample> own_samples;  ///< Until there is a stage.
    std::optional<int64_t> capture_zero_ns;
    std::optional<int64_t> reading_since_ns;
    bool key_pressed = false;
    int64_t last_frame_ns = -1;
    int64_t flushed_ns = 0;
    int64_t hand_seen_ns = 0;
    bool played = false;
    PendingAnswer pending;
    int answered = 0;
    bool frames_done = false;
  };

  void Handle(const Input& input) {
    focused_ = input.focused;
    if (capture_ && input.pointer_x) capture_->SetPointer(*input.pointer_x);
    if (input.advance) Advance();
    if (input.digit && Offers(*input.digit)) trial_.pending.Press(*input.digit, MonotonicNs());
    Answer(trial_.pending.TakeIfDue(MonotonicNs()), false);
    situation_.chosen = trial_.pending.digit();
    if ((!input.escape && !input.quit) || situation_.stored) return;
    // A rating that is still lit counts. Consent that is followed at once by Escape does not.
    if (const auto lit = trial_.pending.Take(); situation_.question != nullptr) Answer(lit, false);
    if (situation_.stopping || station_.trial_number() == 0) station_.Leave("closed before the session was over");
    situation_.stopping = true;
    station_.RecordEvent(v1::EVENT_KIND_ABORT, situation_.t_ns.value_or(0),
                         input.escape ? "Escape was pressed" : "the window was closed");
  }

  /// Space turns the page. After the last it starts the consent form again, or says that the participant is ready.
  void Advance() {
    if (!situation_.asks_consent && !trial_.reading_since_ns) return;
    const int pages = PageCount(station_.state(), situation_);
    if (situation_.asks_consent) {
      if (!trial_.pending.digit()) situation_.page = (situation_.page + 1) % pages;
    } else if (situation_.page + 1 < pages) {
      ++situation_.page;
    } else {
      trial_.key_pressed = true;
    }
  }

  /// Whether the digit is one of the keys on the screen.
  [[nodiscard]] bool Offers(uint32_t digit) const {
    if (const v1::Question* question = situation_.question) {
      return digit >= question->lowest() && digit <= question->highest();
    }
    return situation_.asks_consent && digit <= 1 && situation_.page + 1 >= PageCount(station_.state(), situation_);
  }

  /// Records the answer to what is on the screen, if anything is.
  void Answer(std::optional<uint32_t> digit, bool scripted) {
    const v1::Question* question = situation_.question;
    if (!digit || situation_.stopping || (question == nullptr && !situation_.asks_consent)) return;
    v1::Record record;
    if (question != nullptr) record.mutable_answer()->set_question(question->id());
    record.mutable_answer()->set_value(*digit);
    record.mutable_answer()->set_scripted(scripted);
    station_.Record(std::move(record));
    station_.Flush();
    if (question != nullptr) {
      ++trial_.answered;
    } else {
      consent_answered_ = true;
      situation_.declined = *digit == 0;
    }
    situation_.question = nullptr;
    situation_.asks_consent = false;
    situation_.page = 0;
  }

  /// Puts up the consent form or the next question. After the last, this display's part of the trial is done.
  void Ask() {
    const station::SessionState& state = station_.state();
    situation_.asks_consent = !state.view.consent_text().empty() && !consent_answered_ && !state.view.over();
    situation_.question = nullptr;
    if (trial_.played && !trial_.frames_done && state.view.status() == v1::TRIAL_STATUS_RUNNING) {
      const auto& questions = state.settings->script().questions();
      trial_.frames_done = trial_.answered == questions.size() || situation_.stopping;
      if (trial_.frames_done) station_.RecordEvent(v1::EVENT_KIND_FRAMES_DONE, situation_.t_ns.value_or(0));
      if (!trial_.frames_done) situation_.question = &questions[trial_.answered];
    }
    if (!options_.rehearsal_answer) return;
    const v1::Question* question = situation_.question;
    Answer(question != nullptr ? std::clamp(*options_.rehearsal_answer, question->lowest(), question->highest()) : 1,
           true);
  }

  /// Takes in what the server and the capture client have sent.
  void Listen(int64_t now_ns) {
    const station::SessionState& state = station_.state();
    if (station_.trial_number() != trial_.number) {
      trial_ = {.number = station_.trial_number()};
      situation_.t_ns.reset();
      situation_.page = 0;
    }
    // Only now are the signatures sure to be chosen.
    if (!trial_.stage && state.view.status() == v1::TRIAL_STATUS_RUNNING) {
      trial_.stage.emplace(wire::FromWire(*state.settings),
                           state.seat() == 0 ? std::nullopt : std::optional(state.seat() - 1),
                           state.settings->presentation_delay_ns());
    }
    const v1::LocalLink& address = options_.no_local_link ? v1::LocalLink::default_instance() : state.view.link();
    for (const v1::LinkMessage& message : link_.Receive(address, now_ns)) {
      hand_x_ = message.has_hand_x() ? std::optional(message.hand_x()) : std::nullopt;
      situation_.sensor_trouble = message.trouble();
      if (message.trial_number() != trial_.number) continue;
      if (message.has_zero_ns()) trial_.capture_zero_ns = message.zero_ns();
      for (const v1::Sample& sample : message.samples()) trial_.own_samples.push_back(net::FromWire(sample));
    }
    if (!link_.linked()) hand_x_.reset();
    if (!trial_.stage) return;
    for (const model::Sample& sample : std::exchange(trial_.own_samples, {}))
      trial_.stage->AddSample(state.seat() - 1, sample);
    for (const v1::PlayResponse& message : station_.TakeStates()) {
      for (const v1::Boundary& boundary : message.boundaries()) trial_.stage->AddBoundary(wire::FromWire(boundary));
      for (const v1::SeatSamples& seat : message.samples()) {
        for (const v1::Sample& sample : seat.samples()) {
          trial_.stage->AddSample(static_cast<int>(seat.seat()) - 1, net::FromWire(sample));
        }
      }
    }
  }

  void Report(int64_t now_ns) {
    const station::SessionState& state = station_.state();
    if (!capture_) narrator_.Tell(state);
    situation_.rest_left_ns = state.clock ? state.view.rest_until_server_ns() - state.clock->offset_ns - now_ns : 0;
    // Whoever was ready before a pause or a rest may have left the table since.
    if (state.view.paused() || situation_.rest_left_ns > 0) {
      trial_.reading_since_ns.reset();
      trial_.key_pressed = false;
    }
    if (trial_.number > 0 && !trial_.reading_since_ns && TimeToRead(state, situation_))
      trial_.reading_since_ns = now_ns;
    const bool read = trial_.reading_since_ns && now_ns - *trial_.reading_since_ns >= state.view.reading_ns();
    situation_.ready =
        state.clock && (state.view.self_paced() && !options_.rehearsal_answer ? trial_.key_pressed : read);
    v1::ClientStatus status;
    status.set_ready_for_trial(situation_.ready ? trial_.number : 0);
    status.set_linked(link_.linked());
    station_.SetStatus(status);
  }

  /// The capture client's if we have heard it, so that frames and samples share one trial time.
  [[nodiscard]] std::optional<int64_t> ZeroNs() const {
    if (station_.state().view.status() != v1::TRIAL_STATUS_RUNNING) return std::nullopt;
    return trial_.capture_zero_ns && (link_.linked() || !station_.zero_ns()) ? trial_.capture_zero_ns
                                                                             : station_.zero_ns();
  }

  void Show(int64_t now_ns) {
    const std::optional<int64_t> zero_ns = ZeroNs();
    std::optional<int64_t>& t_ns = situation_.t_ns;
    const int64_t earliest_ns = t_ns >= 0 ? *t_ns : std::numeric_limits<int64_t>::min();
    t_ns =
        zero_ns ? std::optional(std::max(earliest_ns, pacer_.ExpectedPresentation(now_ns) - *zero_ns)) : std::nullopt;
    const bool begun = t_ns >= 0 && !situation_.stopping && !trial_.played;
    const bool playing = begun && *t_ns < station_.state().settings->duration_ns();
    const bool ahead = !options_.no_run_ahead && (link_.linked() || station_.state().seat() == 0);
    const std::vector<Dot> dots = playing ? trial_.stage->At(*t_ns, ahead) : RestingDots();
    const bool flashes = options_.photodiode && begun && (!playing || (trial_.last_frame_ns < 0 && *t_ns < kFlashNs));
    if (flashes) flash_until_ns_ = now_ns + kFlashNs;

    window_.Draw(Compose(dots, now_ns));
    const int64_t drawn_ns = MonotonicNs();
    window_.Present();
    const int64_t presented_ns = MonotonicNs();
    pacer_.Presented(now_ns, drawn_ns, presented_ns, window_.refresh_ns(), window_.vsync());
    if (!begun) return;

    const int64_t frame_ns = std::max(presented_ns - *zero_ns, trial_.last_frame_ns + 1);
    if (flashes) station_.RecordEvent(v1::EVENT_KIND_FLASH, frame_ns, playing ? "start" : "stop");
    if (playing) return RecordFrame(dots, frame_ns, frame_ns - *t_ns);
    trial_.played = true;
  }

  /// Before a trial the participant can already try their own disc.
  [[nodiscard]] std::vector<Dot> RestingDots() const {
    std::vector<Dot> dots;
    const station::SessionState& state = station_.state();
    for (int index = 0; state.settings && index < state.settings->seats_size(); ++index) {
      const bool own = index + 1 == state.seat();
      if (!own && state.seat() != 0 &&
          std::ranges::count(state.settings->seats(state.seat() - 1).sees(), index + 1) == 0)
        continue;
      dots.push_back({.seat_index = index, .x = own ? hand_x_.value_or(0.0) : 0.0, .lost = own && !hand_x_});
    }
    return dots;
  }

  Scene Compose(const std::vector<Dot>& dots, int64_t now_ns) {
    const station::SessionState& state = station_.state();
    const auto own = std::ranges::find(dots, state.seat() - 1, &Dot::seat_index);
    if (own == dots.end() || !own->lost || !(situation_.t_ns >= 0)) trial_.hand_seen_ns = now_ns;
    situation_.hand_lost = now_ns - trial_.hand_seen_ns > kLostForNs;
    Scene scene = SceneFor(state, situation_);
    scene.photodiode = options_.photodiode;
    scene.flash = now_ns < flash_until_ns_;
    if (scene.screen == Screen::kFinished || scene.screen == Screen::kForm || scene.page) return scene;
    for (const Dot& dot : dots) {
      scene.discs.push_back(DiscOf(state, dot.seat_index + 1, Drawn(dot) ? dot.x : std::nan(""), dot.lost));
    }
    return scene;
  }

  /// A partner who was given up leaves an empty track.
  [[nodiscard]] bool Drawn(const Dot& dot) const {
    return dot.seat_index + 1 == station_.state().seat() || !IsGivenUp(station_.state(), dot.seat_index + 1);
  }

  /// `late_ns` is how much later the frame was presented than it was drawn for.
  void RecordFrame(const std::vector<Dot>& dots, int64_t frame_ns, int64_t late_ns) {
    v1::Record record;
    if (trial_.last_frame_ns < 0) {
      record.mutable_device()->set_description(window_.Describe() +
                                               (options_.no_run_ahead ? ", not running ahead" : ""));
      station_.Record(record);
    }
    v1::Frame& frame = *record.mutable_frame();
    frame.set_t_ns(trial_.last_frame_ns = frame_ns);
    frame.set_refresh_ns(window_.refresh_ns());
    frame.set_focused(focused_);
    for (const Dot& dot : dots) {
      if (!Drawn(dot)) continue;
      v1::DrawnSeat& drawn = *frame.add_drawn();
      drawn.set_seat(dot.seat_index + 1);
      drawn.set_x(dot.x);
      if (dot.age_ns) drawn.set_age_ns(*dot.age_ns + late_ns);
      drawn.set_lost(dot.lost);
    }
    station_.Record(std::move(record));
    if (frame_ns - trial_.flushed_ns < kFrameBatchNs) return;
    trial_.flushed_ns = frame_ns;
    station_.Flush();
  }

  const DisplayOptions& options_;
  Window window_;
  station::Station station_;
  std::optional<OwnCapture> capture_;
  station::LinkReceiver link_;
  station::Narrator narrator_;
  Pacer pacer_;
  Trial trial_;
  Situation situation_;
  std::optional<double> hand_x_;
  bool focused_ = true;
  bool consent_answered_ = false;
  int64_t flash_until_ns_ = 0;
};

}  // namespace

void RunDisplay(const DisplayOptions& options) { Display(options).Run(); }

}  // namespace mirrorlab::display
