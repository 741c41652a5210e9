#pragma once

#include <map>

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

/// Runs one Session on a strand and carries out its effects. Safe from any thread.
class SessionHost : public std::enable_shared_from_this<SessionHost> {
 public:
  /// All of these must outlive the host.
  struct World {
    Workers& workers;
    Recorder& recorder;
    const ServerClock& clock;
    /// The session is over, or this host is broken.
    std::function<void(const std::string& session_id)> on_end;
  };

  SessionHost(store::Session stored, const World& world);

  /// Joins the peer, then gives the session the rest of its first message.
  void Join(const std::shared_ptr<Peer>& peer, const v1::PlayRequest& first, int station);
  /// `message` must stay unchanged until the peer is told to proceed.
  void Receive(const std::shared_ptr<Peer>& peer, const v1::PlayRequest& message);
  void Leave(const std::shared_ptr<Peer>& peer);

  /// Runs `event` on the session's strand, then takes a turn.
  void Post(std::function<void(Session&, int64_t now_ns)> event);

  /// Sends its clients away to connect again. Once `done` is called it gives the recorder nothing more.
  void Retire(std::function<void()> done);

 private:
  void Apply(Effects effects);
  void Break(const std::string& cause);
  void Stop();

  const World& world_;
  Strand strand_;
  Session session_;
  std::map<ConnectionId, std::shared_ptr<Peer>> peers_;
  std::vector<std::shared_ptr<Peer>> paused_;
  std::optional<int64_t> alarm_ns_;
  bool ended_ = false;
  bool broken_ = false;  ///< It turns clients away until it is gone and the session is loaded anew.
};

}  // namespace mirrorlab::server
