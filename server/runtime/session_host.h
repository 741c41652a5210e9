#pragma once

#include <atomic>
#include <map>
#include <mutex>

#include "server/runtime/crowd.h"
#include "server/runtime/recorder.h"
#include "server/runtime/server_clock.h"
#include "server/runtime/workers.h"
#include "server/session/session.h"

namespace mirrorlab::server {

/// A client's stream, as a session's host needs it. Safe from any thread.
class Peer {
 public:
  virtual ~Peer() = default;
  virtual void Deliver(v1::PlayResponse message) = 0;
  virtual void Dismiss(const grpc::Status& status) = 0;
  /// The last message has been dealt with.
  virtual void Proceed() = 0;
};

/// Gives one Session its events, one at a time and in order, and carries out its effects. Safe from any thread.
class SessionHost : public std::enable_shared_from_this<SessionHost> {
 public:
  /// All of these must outlive the host.
  struct World {
    Workers& workers;
    Recorder& recorder;
    const ServerClock& clock;
    Crowd& crowd;
    /// The session is over, or this host is broken.
    std::function<void(const std::string& session_id)> on_end;
  };

  SessionHost(store::Session stored, const World& world);
  ~SessionHost();

  /// Joins the peer, then gives the session the rest of its first message.
  void Join(const std::shared_ptr<Peer>& peer, const v1::PlayRequest& first, int station);
  /// `message` must stay unchanged until the peer is told to proceed. Waking a worker costs more than a usual turn,
  /// so a session that is idle and has been quick takes this turn on the caller's thread.
  void Receive(const std::shared_ptr<Peer>& peer, const v1::PlayRequest& message);
  void Leave(const std::shared_ptr<Peer>& peer);

  /// Runs `event` on the session's strand, then takes a turn.
  void Post(std::function<void(Session&, int64_t now_ns)> event);

  /// Sends its clients away to connect again. Once `done` is called it gives the recorder nothing more.
  void Retire(std::function<void()> done);

 private:
  struct Client {
    std::shared_ptr<Peer> peer;
    std::optional<int64_t> batch_interval_ns;  ///< As it was last told.
  };

  /// Runs `task` on the strand, holding `turn_`.
  void Enqueue(std::function<void()> task);
  void TakeTurn(const std::function<void(Session&, int64_t)>& event, int64_t arrived_ns);
  void Apply(Effects effects);
  void Break(const std::string& cause);
  void Stop();
  void End();
  /// Tells the crowd and the metrics about a change in `clients_`.
  void CountClients();

  const World& world_;
  Strand strand_;
  std::atomic<int> enqueued_ = 0;
  std::mutex turn_;  ///< Guards all below.
  Session session_;
  std::map<ConnectionId, Client> clients_;
  int64_t clients_counted_ = 0;
  int64_t usual_turn_ns_ = 0;  ///< A moving average.
  std::vector<std::shared_ptr<Peer>> paused_;
  std::optional<int64_t> alarm_ns_;
  bool ended_ = false;
  bool broken_ = false;  ///< It turns clients away until it is gone and the session is loaded anew.
};

}  // namespace mirrorlab::server
