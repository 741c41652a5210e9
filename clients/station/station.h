#pragma once

#include <atomic>

#include "clients/station/markers.h"
#include "clients/station/options.h"
#include "clients/station/trial_clock.h"
#include "clients/station/uplink.h"

namespace mirrorlab::station {

/// What the capture client and the display share: a seat in a session, its trial's clock, and the way for records to
/// reach the server. For one thread, which it never makes wait for the network.
class Station {
 public:
  /// Starts to deliver what earlier runs left, this seat's first, and then to join.
  /// @throws std::exception if the options are at fault.
  Station(const StationOptions& options, v1::ClientKind kind);
  ~Station();

  /// Brings the rest up to date. Returns true when the session is over and all our records are acknowledged.
  /// @throws std::runtime_error if the server refused us or another client took the seat.
  bool Poll(int64_t now_ns);

  [[nodiscard]] const SessionState& state() const { return *state_; }
  /// Grows whenever state() changes.
  [[nodiscard]] int64_t changes() const { return changes_; }
  [[nodiscard]] uint32_t trial_number() const { return state_->view.trial_number(); }
  /// The trial's zero on the monotonic clock, from its countdown until the server ends it.
  [[nodiscard]] std::optional<int64_t> zero_ns() const { return clock_.zero_ns(); }

  /// Spools a record about the current trial. @pre trial_number() > 0.
  void Record(v1::Record record);
  void RecordEvent(v1::EventKind kind, int64_t t_ns, const std::string& detail = "");
  void Flush();
  void SetStatus(const v1::ClientStatus& status);
  std::vector<v1::PlayResponse> TakeStates();

  /// For leaving early: waits briefly for acknowledgements, then throws std::runtime_error with `reason` and where
  /// any records are left.
  [[noreturn]] void Leave(const std::string& reason);

 private:
  void DeliverLeftovers(const std::vector<std::filesystem::path>& files, const std::string& prefix);

  StationOptions options_;
  v1::Hello hello_;
  Markers markers_;
  std::unique_ptr<Spool> spool_;  ///< Until the uplink has it.
  std::unique_ptr<Uplink> uplink_;
  std::shared_ptr<const SessionState> state_ = std::make_shared<SessionState>();
  int64_t changes_ = 0;
  TrialClock clock_;
  std::string status_sent_;
  bool returning_ = false;  ///< An earlier run of this client had the seat.
  std::atomic<bool> may_join_ = false;
  std::atomic<bool> leaving_ = false;
  std::thread leftovers_;
};

}  // namespace mirrorlab::station
