#pragma once

#include <grpcpp/client_context.h>
#include <grpcpp/server_context.h>
#include <grpcpp/support/client_callback.h>
#include <grpcpp/support/server_callback.h>

#include <deque>
#include <memory>
#include <mutex>
#include <optional>

/// Bidirectional streams that keep the call-order rules of gRPC's callback API, so that no one else has to: one read
/// and one write at a time, each message alive until its write is done, one end, and nothing after it.
/// Public functions are safe from any thread, also after the call is over. Reactions run on gRPC's threads and must
/// not block. Create streams with std::make_shared: a stream keeps itself alive from Start until its OnEnd.
namespace mirrorlab::net {

/// What both ends share.
template <typename Reactor, typename In, typename Out>
class Stream : public Reactor {
 public:
  /// A peer that falls this many messages behind is cut off, and can reconnect.
  static constexpr size_t kLongestQueue = 512;

  /// Queues a message. Dropped if the stream is ending.
  void Send(Out message) {
    const std::lock_guard lock(mutex_);
    if (ending_ || !writable_) return;
    if (queue_.size() >= kLongestQueue) return CancelLocked();
    queue_.push_back(std::move(message));
    if (queue_.size() == 1) this->StartWrite(&queue_.front());
  }

  /// Asks for the next message. Call it once after each OnMessage; waiting to do so slows the peer down.
  void ReadNext() {
    const std::lock_guard lock(mutex_);
    if (!ending_) this->StartRead(&incoming_);
  }

  /// Ends the call at once.
  void Cancel() {
    const std::lock_guard lock(mutex_);
    CancelLocked();
  }

  [[nodiscard]] size_t queued() {
    const std::lock_guard lock(mutex_);
    return queue_.size();
  }

 protected:
  /// The message is the receiver's to use until it calls ReadNext.
  virtual void OnMessage(In& message) = 0;
  /// Everything queued has been written.
  virtual void OnDrained() {}

  /// Ends the call once the queue is written. The first status given stands.
  void End(const grpc::Status& status) {
    const std::lock_guard lock(mutex_);
    EndLocked(status);
  }

 private:
  /// gRPC's own last step, taken exactly once, with no write pending.
  virtual void Release(const grpc::Status& status) = 0;
  virtual void TryCancel() = 0;

  void CancelLocked() {
    if (released_) return;
    TryCancel();
    EndLocked(grpc::Status::CANCELLED);
  }

  void EndLocked(const grpc::Status& status) {
    if (!ending_) ending_ = status;
    if (released_ || !queue_.empty()) return;
    released_ = true;
    Release(*ending_);
  }

  void OnReadDone(bool ok) final { ok ? OnMessage(incoming_) : End(grpc::Status::OK); }

  void OnWriteDone(bool ok) final {
    {
      const std::lock_guard lock(mutex_);
      queue_.pop_front();
      // Reading goes on, since a client is told an OK status only once it has read everything before it.
      writable_ = ok;
      if (!ok) queue_.clear();
      if (!queue_.empty()) return this->StartWrite(&queue_.front());
      if (ending_) return EndLocked(*ending_);
      if (!ok) return;
    }
    OnDrained();
  }

  std::mutex mutex_;
  In incoming_;
  std::deque<Out> queue_;  ///< The front is being written.
  std::optional<grpc::Status> ending_;
  bool writable_ = true;
  bool released_ = false;
};

/// The server's end. It finishes with OK when the client stops writing.
template <typename In, typename Out>
class ServerStream : public Stream<grpc::ServerBidiReactor<In, Out>, In, Out>,
                     public std::enable_shared_from_this<ServerStream<In, Out>> {
 public:
  /// Returns the reactor for the service to return.
  grpc::ServerBidiReactor<In, Out>* Start(grpc::CallbackServerContext* context) {
    context_ = context;
    self_ = this->shared_from_this();
    this->ReadNext();
    return this;
  }

  /// Finishes with this status, after what is queued.
  void Close(const grpc::Status& status) { this->End(status); }

 protected:
  /// The last reaction.
  virtual void OnEnd() = 0;

 private:
  void Release(const grpc::Status& status) final { this->Finish(status); }
  void TryCancel() final { context_->TryCancel(); }
  void OnCancel() final { this->End(grpc::Status::CANCELLED); }
  void OnDone() final {
    const auto last = std::move(self_);
    OnEnd();
  }

  grpc::CallbackServerContext* context_ = nullptr;
  std::shared_ptr<ServerStream> self_;
};

/// The client's end. It runs until the server finishes, the link fails or it is cancelled.
template <typename In, typename Out>
class ClientStream : public Stream<grpc::ClientBidiReactor<Out, In>, In, Out>,
                     public std::enable_shared_from_this<ClientStream<In, Out>> {
 public:
  /// `bind(context, reactor)` makes the call on a stub, which must outlive it.
  template <typename Bind>
  void Start(const Bind& bind) {
    self_ = this->shared_from_this();
    bind(context_.get(), this);
    this->AddHold();
    this->ReadNext();
    this->StartCall();
  }

 protected:
  /// The last reaction.
  virtual void OnEnd(const grpc::Status& status) = 0;

 private:
  void Release(const grpc::Status&) final { this->RemoveHold(); }
  void TryCancel() final { context_->TryCancel(); }
  void OnDone(const grpc::Status& status) final {
    const auto last = std::move(self_);
    // The context holds the channel, and gRPC aborts if one of its own threads lets go of the last channel.
    context_.reset();
    OnEnd(status);
  }

  std::unique_ptr<grpc::ClientContext> context_ = std::make_unique<grpc::ClientContext>();
  std::shared_ptr<ClientStream> self_;
};

}  // namespace mirrorlab::net
