#include "server/runtime/session_host.h"

#include <spdlog/spdlog.h>

namespace mirrorlab::server {
namespace {

/// A turn within these holds up the other streams of a gRPC thread for about as long as a few messages do.
constexpr int64_t kQuickTurnNs = 200'000;
constexpr int kMostQuickRecords = 200;

/// Unique for as long as the host holds the peer.
ConnectionId ConnectionOf(const std::shared_ptr<Peer>& peer) { return reinterpret_cast<uintptr_t>(peer.get()); }

grpc::Status TryAgain() { return {grpc::UNAVAILABLE, "the session is being loaded anew; connect again"}; }

}  // namespace

SessionHost::SessionHost(store::Session stored, const World& world)
    : world_(world), strand_(world.workers), session_(std::move(stored), world.clock.NowNs()) {
  metrics::Add(metrics::Level::kOpenSessions, 1);
}

SessionHost::~SessionHost() {
  if (!ended_) metrics::Add(metrics::Level::kOpenSessions, -1);
}

void SessionHost::Join(const std::shared_ptr<Peer>& peer, const v1::PlayRequest& first, int station) {
  Enqueue([this, peer] {
    if (broken_) return peer->Dismiss(TryAgain());
    clients_[ConnectionOf(peer)] = {peer};
    CountClients();
  });
  Post([peer, &first, station](Session& session, int64_t now_ns) {
    session.Join(ConnectionOf(peer), first.hello(), station, now_ns);
  });
  Receive(peer, first);
}

void SessionHost::Receive(const std::shared_ptr<Peer>& peer, const v1::PlayRequest& message) {
  const auto event = [this, peer, &message](Session& session, int64_t now_ns) {
    session.Receive(ConnectionOf(peer), message, now_ns);
    paused_.push_back(peer);
  };
  if (enqueued_ == 0 && message.records_size() <= kMostQuickRecords) {
    const std::unique_lock lock(turn_, std::try_to_lock);
    if (lock && usual_turn_ns_ < kQuickTurnNs) return TakeTurn(std::cref(event), world_.clock.NowNs());
  }
  Post(event);
}

void SessionHost::Leave(const std::shared_ptr<Peer>& peer) {
  Post([this, peer](Session& session, int64_t) {
    session.Leave(ConnectionOf(peer));
    clients_.erase(ConnectionOf(peer));
    std::erase(paused_, peer);
    CountClients();
  });
}

void SessionHost::Post(std::function<void(Session&, int64_t)> event) {
  Enqueue([this, event = std::move(event), arrived_ns = world_.clock.NowNs()] { TakeTurn(event, arrived_ns); });
}

void SessionHost::Enqueue(std::function<void()> task) {
  ++enqueued_;
  strand_.Post([self = shared_from_this(), task = std::move(task)] {
    const std::lock_guard lock(self->turn_);
    --self->enqueued_;
    task();
  });
}

void SessionHost::TakeTurn(const std::function<void(Session&, int64_t)>& event, int64_t arrived_ns) {
  if (broken_) return;
  try {
    const int64_t now_ns = world_.clock.NowNs();
    event(session_, now_ns);
    Effects effects = session_.Turn(now_ns);
    const int64_t done_ns = world_.clock.NowNs();
    if (effects.steps > 0) {
      usual_turn_ns_ += (done_ns - now_ns - usual_turn_ns_) / 4;
      metrics::CountSteps(effects.steps, done_ns - arrived_ns);
    }
    Apply(std::move(effects));
  } catch (const std::exception& error) {
    Break(error.what());
  }
}

void SessionHost::Apply(Effects effects) {
  int64_t interval_ns = world_.crowd.BatchIntervalNs();
  if (interval_ns > 0 && !session_.MayBatch()) interval_ns = 0;
  for (auto& [id, message] : effects.messages) {
    Client& client = clients_.at(id);
    if (std::exchange(client.batch_interval_ns, interval_ns) != interval_ns) message.set_batch_interval_ns(interval_ns);
    client.peer->Deliver(std::move(message));
  }
  for (const auto& [id, status] : effects.closes) {
    metrics::CountRefusal(status.error_code());
    clients_.at(id).peer->Dismiss(status);
  }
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
  if (session_.over() && !ended_) End();
}

void SessionHost::Break(const std::string& cause) {
  spdlog::error("session {} failed ({}). Its clients will connect again and resend what is not stored.", session_.id(),
                cause);
  Stop();
}

void SessionHost::Retire(std::function<void()> done) {
  Enqueue([this, done = std::move(done)] {
    if (!broken_) Stop();
    done();
  });
}

void SessionHost::Stop() {
  broken_ = true;
  for (const auto& [id, client] : std::exchange(clients_, {})) client.peer->Dismiss(TryAgain());
  paused_.clear();
  CountClients();
  End();
}

void SessionHost::End() {
  if (!std::exchange(ended_, true)) metrics::Add(metrics::Level::kOpenSessions, -1);
  world_.on_end(session_.id());
}

void SessionHost::CountClients() {
  const int64_t before = std::exchange(clients_counted_, std::ssize(clients_));
  metrics::Add(metrics::Level::kClients, clients_counted_ - before);
  world_.crowd.Add((clients_counted_ > 0 ? 1 : 0) - (before > 0 ? 1 : 0));
}

}  // namespace mirrorlab::server
