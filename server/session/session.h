#pragma once

#include "server/session/ledger.h"
#include "server/session/live_trial.h"
#include "server/session/roster.h"

namespace mirrorlab::server {

/// A session as a state machine: events and the server's clock go in, and Turn gives the effects. It touches no
/// socket, disk, clock or thread. Clients are told of a start, an end or a credential only once it is on disk, so a
/// server that dies at any point has promised nothing that the next one does not know.
///
/// Each station plays its trials in order, and a trial starts when it is next for all its stations.
class Session {
 public:
  /// A session in which nothing has happened for this long is aborted, so that forgotten ones do not pile up.
  static constexpr int64_t kLongestIdleNs = kSecondNs * 3600 * 24 * 7;
  static constexpr size_t kMostTrials = 1000;

  /// Carries on from what is stored.
  Session(store::Session stored, int64_t now_ns);
  Session(const Session&) = delete;

  /// A new connection, whose secret belongs to `station`.
  void Join(ConnectionId id, const v1::Hello& hello, int station, int64_t now_ns);
  /// A message that breaks the protocol closes its own connection and harms nothing else.
  void Receive(ConnectionId id, const v1::PlayRequest& message, int64_t now_ns);
  void Leave(ConnectionId id);
  /// The last Effects::write is on disk.
  void Committed(int64_t now_ns);

  /// Ends the session and keeps its data.
  void Abort(const std::string& reason) { AbortAllBut(nullptr, reason); }
  /// @throws std::invalid_argument, having changed nothing, if it cannot be done.
  void Steer(v1::Steering steering, const std::string& trial_id);
  /// Runs once all that has happened so far is on disk.
  void WhenStored(std::function<void()> action) { ledger_.Then(std::move(action)); }

  /// Call after each event, and at Effects::wake_ns.
  Effects Turn(int64_t now_ns);

  /// Adds its view, its stations and its running trials.
  void Describe(int64_t now_ns, bool with_traces, v1::SessionSummary& summary);

  /// No one would see it if samples came in longer batches: no human faces another, and each display has its own
  /// participant's samples at first hand.
  [[nodiscard]] bool MayBatch();

  [[nodiscard]] const std::string& id() const { return id_; }
  [[nodiscard]] bool over() const { return views_.begin()->second.over(); }
  /// The disk is far behind: stop reading from this session's clients.
  [[nodiscard]] bool congested() const { return ledger_.full(); }

 private:
  // session_clients.cc
  void Welcome(Member& member, bool by_code);
  void Close(Member& member, const grpc::Status& status);
  void Accept(Member& member, const v1::Record& record, int64_t now_ns);
  void AcceptConsent(int station, const v1::Answer& answer);
  void AcceptAbort(const Member& member, LiveTrial& trial, const v1::Event& event);

  // session.cc. Prepare, Run and Finish return when the trial next needs a turn.
  std::optional<int64_t> Prepare(LiveTrial& trial, int64_t now_ns);
  void Cast(LiveTrial& trial);
  void Start(LiveTrial& trial, int64_t countdown_ns, int64_t now_ns);
  std::optional<int64_t> Run(LiveTrial& trial, int64_t now_ns);
  void ApplyDropoutRule(LiveTrial& trial, int64_t now_ns);
  void GiveUp(LiveTrial& trial, int seat);
  std::optional<int64_t> Finish(LiveTrial& trial, int64_t now_ns);
  void End(LiveTrial& trial, store::TrialStatus status, const std::string& reason);

  // session_steering.cc
  void AbortAllBut(const LiveTrial* spared, const std::string& reason);
  void SetPaused(bool paused);
  std::vector<LiveTrial*> TargetsOf(v1::Steering steering, const std::string& trial_id);
  void Repeat(LiveTrial& trial);

  // session_views.cc
  /// Works out each station's trial after a change, and shows clients that once it is on disk.
  void Publish();
  std::vector<v1::AwaitedClient> Awaited(const LiveTrial& trial);
  void RefreshViews();
  [[nodiscard]] bool Consented(int station) const {
    return options_.consent_text.empty() || consented_.contains(station);
  }

  std::string id_;
  store::SessionOptions options_;
  std::deque<LiveTrial> trials_;     ///< By number.
  std::vector<LiveTrial*> current_;  ///< Running, or next for all their stations.
  std::set<int> consented_;
  bool paused_;
  bool ended_ = false;
  Roster roster_;
  Ledger ledger_;
  Effects effects_;

  std::map<int, v1::SessionView> views_;  ///< By station.
  bool views_stale_ = true;
  int64_t active_ns_;     ///< When a client last joined or sent trial data.
  int64_t committed_ns_;  ///< When the last write came back.
};

}  // namespace mirrorlab::server
