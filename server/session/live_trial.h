#pragma once

#include <deque>

#include "common/store/sessions.h"
#include "mirrorlab/v1/session_service.pb.h"
#include "server/session/silence.h"

namespace mirrorlab::server {

/// One trial of a live session: what has arrived for it, and its virtual players.
class LiveTrial {
 public:
  /// Carries on from what is stored.
  explicit LiveTrial(store::TrialProgress progress);

  /// False while a virtual player's signature is yet to be chosen.
  [[nodiscard]] bool cast() const;
  /// Takes the seats from the trial as it is stored once they are.
  void Recast(const store::Trial& stored);

  void Start(int64_t start_server_ns);
  /// Data may still be added afterwards, but no step is computed.
  void End(store::TrialStatus status, const std::string& reason);

  /// False if the sample is late: its seat already has one as new, so that no step may use it.
  bool AddSample(int seat, const model::Sample& sample, int64_t now_ns);
  void ExpectFrames(int seat) { progress_.seats.at(seat).has_frames = true; }
  void FinishFrames(int seat) { progress_.seats.at(seat).frames_done = true; }

  /// Computes the next boundary if its samples are here, or without humans if its time has come. Null otherwise.
  /// @throws std::runtime_error if a step cannot be solved.
  const model::Boundary* Step(int64_t now_ns);
  /// Null before the first, and where there is no virtual player.
  [[nodiscard]] const model::Boundary* latest() const;
  [[nodiscard]] bool steps_done() const { return !play_ || play_->finished(); }

  /// Times the humans' silence from now, or from the trial's start if that is later.
  void ExpectSamples(int64_t now_ns);
  [[nodiscard]] Silence& silence() { return silence_; }
  /// Goes on without a human, and returns the first boundary that their samples did not reach.
  int64_t GiveUp(int seat);
  [[nodiscard]] bool GivenUp(int seat) const;
  /// As in "seat 2 dropped out at 3.20 s". Empty if there are no seats.
  [[nodiscard]] std::string DropoutsInWords(const std::vector<int>& seats) const;
  [[nodiscard]] std::vector<int> GivenUpSeats() const;

  /// What has yet to arrive from those who were not given up, in words; empty once all has.
  [[nodiscard]] std::string Missing() const;

  /// The humans' seats by their stations, or else the watcher's.
  [[nodiscard]] const std::map<int, int>& stations() const { return stations_; }
  [[nodiscard]] std::optional<int> SeatOf(int station) const;
  [[nodiscard]] bool watched() const { return stations_.contains(store::kWatcherSeat); }
  [[nodiscard]] bool Sees(int seat, int other) const;
  /// Whether a seat's station may be told anything of the other seat.
  [[nodiscard]] bool Knows(int seat, int other) const { return seat == other || Sees(seat, other); }

  /// For the console.
  [[nodiscard]] v1::RunningTrial Describe(int64_t now_ns, bool with_traces) const;
  [[nodiscard]] bool HandSeen(int seat) const { return recent_.at(seat).seen; }

  [[nodiscard]] const v1::Script& script() const { return script_; }
  [[nodiscard]] const store::TrialProgress& progress() const { return progress_; }
  [[nodiscard]] const store::Trial& trial() const { return progress_.trial; }
  [[nodiscard]] bool waiting() const { return trial().status == store::TrialStatus::kWaiting; }
  [[nodiscard]] bool running() const { return trial().status == store::TrialStatus::kRunning; }
  [[nodiscard]] bool ended() const { return !waiting() && !running(); }
  [[nodiscard]] int64_t end_server_ns() const { return trial().start_server_ns + trial().game.duration_ns; }

  /// The session's own notes on the trial, none of which is stored.
  struct Notes {
    std::optional<int64_t> rest_until_ns;  ///< Set once the trial is next for all its stations.
    bool casting = false;
    bool announced = false;
    int64_t fed_ns = 0;  ///< When its data last came.
  } notes;

 private:
  struct Recent {
    std::deque<model::Sample> points;
    bool seen = false;
  };
  void Remember(int seat, const model::Sample& sample);

  store::TrialProgress progress_;
  v1::Script script_;
  std::map<int, int> stations_;
  std::vector<Recent> recent_;  ///< By seat number.
  std::optional<model::Play> play_;
  Silence silence_;
};

}  // namespace mirrorlab::server
