#pragma once

#include "server/session/ledger.h"
#include "server/session/live_trial.h"
#include "server/session/roster.h"

namespace mirrorlab::server {

/// A session as a state machine: events and the server's clock go in, and Turn gives the effects. It touches no
/// socket, disk, clock or thread. Clients are told of a start, an end or a credential only once it is on disk, so a
/// server that dies at any point has promised nothing that the next one does not know.
class Session {
 public:
  /// A session in which nothing has happened for this long is aborted, so that forgotten ones do not pile up.
  static constexpr int64_t kLongestIdleNs = kSecondNs * 3600 * 24 * 7;

  /// Carries on from what is stored.
  Session(store::Session stored, int64_t now_ns);
  Session(const Session&) = delete;

  /// A new connection, whose secret belongs to `seat`.
  void Join(ConnectionId id, const v1::Hello& hello, int seat, int64_t now_ns);
  /// A message that breaks the protocol closes its own connection and harms nothing else.
  void Receive(ConnectionId id, const v1::PlayRequest& message, int64_t now_ns);
  void Leave(ConnectionId id);
  /// The last Effects::write is on disk.
  void Committed(int64_t now_ns);
  /// Ends the session and keeps its data.
  void Abort(const std::string& reason);
  /// Runs once all that has happened so far is on disk.
  void WhenStored(std::function<void()> action) { ledger_.Then(std::move(action)); }

  /// Call after each event, and at Effects::wake_ns.
  Effects Turn(int64_t now_ns);

  [[nodiscard]] const std::string& id() const { return id_; }
  [[nodiscard]] const v1::SessionView& view() const { return view_; }
  /// The disk is far behind: stop reading from this session's clients.
  [[nodiscard]] bool congested() const { return ledger_.full(); }

 private:
  void Welcome(Member& member, bool by_code);
  void Close(Member& member, const grpc::Status& status);
  void Accept(Member& member, const v1::Record& record, int64_t now_ns);
  void AcceptAbort(const Member& member, const LiveTrial& trial, const v1::Event& event);

  /// The first trial that has not ended, or null.
  LiveTrial* Current();
  std::vector<v1::AwaitedClient> Awaited(const LiveTrial& trial);
  void Start(LiveTrial& trial, int64_t countdown_ns, int64_t now_ns);
  /// Returns when the trial next needs a turn.
  std::optional<int64_t> Run(LiveTrial& trial, int64_t now_ns);
  void End(LiveTrial& trial, store::TrialStatus status, const std::string& reason);
  void AbortWaiting(const std::string& reason);
  /// Shows clients the session as it is now, once that is on disk.
  void Publish();
  void RefreshViews();

  std::string id_;
  store::SessionOptions options_;
  std::vector<LiveTrial> trials_;
  Roster roster_;
  Ledger ledger_;
  Effects effects_;

  v1::SessionView view_;
  bool views_stale_ = true;
  int64_t active_ns_;     ///< When a client last joined or sent trial data.
  int64_t committed_ns_;  ///< When the last write came back.
};

}  // namespace mirrorlab::server
