#include "server/runtime/session_host.h"

#include <spdlog/spdlog.h>

namespace mirrorlab::server {
namespace {

/// Unique for as long as the host holds the peer.
ConnectionId ConnectionOf(const std::shared_ptr<Peer>& peer) { return reinterpret_cast<uintptr_t>(peer.get()); }

grpc::Status TryAgain() { return {grpc::UNAVAILABLE, "the session is being loaded anew; connect again"}; }

}  // namespace

SessionHost::SessionHost(store::Session stored, const World& world)
    : world_(world), strand_(world.workers), session_(std::move(stored), world.clock.NowNs()) {}

void SessionHost::Join(const std::shared_ptr<Peer>& peer, const v1::PlayRequest& first, int station) {
  strand_.Post([self = shared_from_this(), peer] {
    if (self->broken_) return peer->Dismiss(TryAgain());
    self->peers_[ConnectionOf(peer)] = peer;
  });
  Post([peer, &first, station](Session& session, int64_t now_ns) {
    session.Join(ConnectionOf(peer), first.hello(), station, now_ns);
  });
  Receive(peer, first);
}

void SessionHost::Receive(const std::shared_ptr<Peer>& peer, const v1::PlayRequest& message) {
  Post([this, peer, &message](Session& session, int64_t now_ns) {
    session.Receive(ConnectionOf(peer), message, now_ns);
    paused_.push_back(peer);
  });
}

void SessionHost::Leave(const std::shared_ptr<Peer>& peer) {
  Post([this, peer](Session& session, int64_t) {
    session.Leave(ConnectionOf(peer));
    peers_.erase(ConnectionOf(peer));
    std::erase(paused_, peer);
  });
}

void SessionHost::Post(std::function<void(Session&, int64_t)> event) {
  strand_.Post([this, self = shared_from_this(), event = std::move(event)] {
    if (broken_) return;
    try {
      const int64_t now_ns = world_.clock.NowNs();
      event(session_, now_ns);
      Apply(session_.Turn(now_ns));
    } catch (const std::exception& error) {
      Break(error.what());
    }
  });
}

void SessionHost::Apply(Effects effects) {
  for (auto& [id, message] : effects.messages) peers_.at(id)->Deliver(std::move(message));
  for (const auto& [id, status] : effects.closes) peers_.at(id)->Dismiss(status);
  if (!session_.congested()) {
    for (const auto& peer : paused_) peer->Proceed();
    paused_.clear();
  }
  if (effects.write) {
    world_.recorder.Submit(std::move(effects.write), [self = shared_from_this()](const std::exception_ptr& error) {
      self->Post([error](Session& session, int64_t now_ns) {
        if (error) std::rethrow_exception(error);
        session.Committed(now_ns);
      });
    });
  }
  // An alarm that rings early only costs a turn, so it is never put back.
  if (effects.wake_ns && (!alarm_ns_ || *effects.wake_ns < *alarm_ns_)) {
    alarm_ns_ = effects.wake_ns;
    strand_.PostAt(world_.clock.ToMonotonicNs(*alarm_ns_), [weak = weak_from_this()] {
      if (const auto self = weak.lock()) self->Post([self](Session&, int64_t) { self->alarm_ns_.reset(); });
    });
  }
  if (session_.over() && !std::exchange(ended_, true)) world_.on_end(session_.id());
}

void SessionHost::Break(const std::string& cause) {
  spdlog::error("session {} failed ({}). Its clients will connect again and resend what is not stored.", session_.id(),
                cause);
  Stop();
}

void SessionHost::Retire(std::function<void()> done) {
  strand_.Post([self = shared_from_this(), done = std::move(done)] {
    if (!self->broken_) self->Stop();
    done();
  });
}

void SessionHost::Stop() {
  broken_ = true;
  for (const auto& [id, peer] : std::exchange(peers_, {})) peer->Dismiss(TryAgain());
  paused_.clear();
  world_.on_end(session_.id());
}

}  // namespace mirrorlab::server
