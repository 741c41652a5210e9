#pragma once

#include <condition_variable>
#include <mutex>
#include <thread>

#include "clients/station/spool.h"
#include "common/net/clock_sync.h"

namespace mirrorlab::station {

/// What a client knows of its session. A new one replaces it on every change.
struct SessionState {
  bool connected = false;
  std::string session_id;
  int station = 0;
  v1::SessionView view;  ///< Its trial number is 0 until the first arrives.
  std::shared_ptr<const v1::TrialSettings> settings;
  std::optional<net::ClockOffset> clock;
  int64_t batch_interval_ns = 0;
  bool displaced = false;

  /// Why the uplink has stopped trying; empty while it goes on.
  std::string failure;
  bool was_over = false;  ///< It failed because the session had ended before it came.

  /// In the view's trial; 0 for a display that watches.
  [[nodiscard]] int seat() const { return static_cast<int>(view.seat()); }
};

/// A client's link to the server. It keeps a stream open by itself, through any number of failures, sends the spool's
/// records until they are acknowledged, and probes the server's clock. Safe from any thread; no call waits for the
/// network.
class Uplink {
 public:
  struct Options {
    std::string server;
    v1::Hello hello;  ///< The journal and any credential come from the spool.
    /// Fail if the server has not answered once within this. After it has, the uplink never gives up.
    std::optional<int64_t> first_contact_ns;
    std::string trust;  ///< As in a net::Invitation.
  };

  Uplink(Options options, std::unique_ptr<Spool> spool);
  ~Uplink();

  /// Spools a record. It is sent with the next Flush.
  void Record(const v1::Record& record);
  void Flush();
  void SetStatus(const v1::ClientStatus& status);

  [[nodiscard]] std::shared_ptr<const SessionState> state();
  [[nodiscard]] bool all_acknowledged();
  /// The messages with boundaries or samples that came for this trial since the last call.
  std::vector<v1::PlayResponse> TakeStates(uint32_t trial_number);

 private:
  class Connection;

  // All of these run with the mutex held.
  void Supervise(std::unique_lock<std::mutex>& lock);
  void Attend(std::unique_lock<std::mutex>& lock, int64_t silence_ns);
  void SyncSpool(std::unique_lock<std::mutex>& lock);
  void Hear(v1::PlayResponse& message);
  void HearWelcome(const v1::Welcome& welcome, int64_t acknowledged, int64_t now_ns);
  void HearProbe(const v1::ReadClockResponse& probe, int64_t now_ns);
  void Pump();
  SessionState& Change();

  Options options_;
  std::mutex mutex_;
  std::condition_variable wake_;
  std::unique_ptr<Spool> spool_;
  std::shared_ptr<SessionState> state_ = std::make_shared<SessionState>();
  std::shared_ptr<Connection> connection_;
  v1::ClientStatus status_;
  std::deque<v1::PlayResponse> inbox_;
  net::ClockSync sync_;
  int64_t next_to_send_ = 1;
  int64_t flushed_ = 0;  ///< Records up to this one should be sent.
  int64_t synced_ = 0;
  int64_t heard_ns_ = 0;
  int64_t last_of_burst_ns_ = 0;
  std::optional<int64_t> down_since_ns_;
  bool stopping_ = false;
  std::thread thread_;
};

}  // namespace mirrorlab::station
