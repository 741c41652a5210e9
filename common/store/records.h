#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "common/model/play.h"

/// What the database holds about trials. `seat` is always a seat's number, from 1; vectors of seats start at seat 1.
namespace mirrorlab::store {

/// The seat number of a display that only watches virtual players.
inline constexpr int kWatcherSeat = 0;

enum class TrialKind { kSolo, kJoint, kLeaderFollower };
enum class TrialOrigin { kLive, kSimulated, kImported };
enum class TrialStatus { kWaiting, kRunning, kComplete, kAborted, kIncomplete };
enum class Role { kNone, kLeader, kFollower };
enum class DropoutRule { kWait, kEnd, kContinue };

/// The words that stand for these in SQL and in output: "solo", "leader_follower", "complete", "" for no role.
const char* Name(TrialKind kind);
const char* Name(TrialOrigin origin);
const char* Name(TrialStatus status);
const char* Name(Role role);
const char* Name(DropoutRule rule);

/// The inverse of Name, for the types above. @throws std::invalid_argument listing the words.
template <typename Enum>
Enum Parse(const std::string& name);

struct SeatInfo {
  std::string participant;  ///< A human's pseudonym, or that of the person whose signature a virtual player has.
  Role role = Role::kNone;
  std::string instructions;
  std::string signature_id;  ///< A hash of the signature's samples; the writer fills it in.
  std::string signature_name;
  /// Figures by name, with the unit in the name; one that does not apply is absent. See docs/timing.md.
  std::map<std::string, double> quality;
  int station = 0;      ///< A live human's seat in the session, which may differ from their seat in this trial.
  bool erased = false;  ///< Its participant withdrew: a human's data, or a virtual player's signature, is gone.
};

struct Trial {
  std::string id;
  std::string session_id;  ///< Empty unless live.
  int number = 1;          ///< Its place in its session, dyad or sweep.
  TrialKind kind = TrialKind::kJoint;
  TrialOrigin origin = TrialOrigin::kLive;
  TrialStatus status = TrialStatus::kWaiting;
  std::string reason;      ///< Why it is aborted or incomplete.
  std::string dyad;        ///< Groups a pair's solos, joint trials and simulations.
  std::string experiment;  ///< The sweep, design or imported file that it came from.
  bool synthetic = false;  ///< Some "human" movement in it was generated.
  std::string created_at;  ///< UTC, ISO 8601; the writer fills it in if empty.
  std::string started_at;
  std::string software_version;  ///< The writer fills it in if empty.
  int64_t start_server_ns = 0;   ///< Trial time 0 on the server's clock.
  int64_t presentation_delay_ns = 0;
  /// Without a virtual player the period is 10 ms and no states are stored.
  model::Game game;
  std::vector<SeatInfo> seats;  ///< One for each of game.seats.

  std::string lab_id;  ///< Empty for the admin's own.
  std::string study_id;
  int study_version = 0;
  int place = 0;  ///< In its session's plan. A repeat has a new number, the same place and the next attempt.
  int attempt = 1;
  std::string block;
  std::string condition;
  bool practice = false;
  std::string script_json;  ///< The rest of the protocol's Script.

  /// What happens once a human has sent no sample for `dropout_after_ns`. Who was given up is in game.seats.
  DropoutRule on_dropout = DropoutRule::kWait;
  int64_t dropout_after_ns = 5 * kSecondNs;
};

/// Empty fields match everything.
struct TrialFilter {
  std::vector<std::string> ids;
  std::string session_id;
  std::string participant;
  std::string dyad;
  std::string experiment;
  std::optional<TrialKind> kind;
  std::optional<TrialOrigin> origin;
  std::optional<TrialStatus> status;
  std::optional<int64_t> limit;       ///< Only the newest so many.
  std::string before_id;              ///< Only trials stored before this one.
  std::optional<std::string> lab_id;  ///< Or the lab's name.
  std::string study_id;
  std::optional<std::string> visible_to;  ///< Only this lab's trials, and those of the studies that it owns.
};

/// Whose view of the database a Reader has.
struct Viewer {
  std::string lab_id;  ///< Other labs' signatures and their participants are called LAB/NAME.
  bool sees_all = true;
};

struct RawSample {
  model::Sample sample;
  std::optional<double> raw;          ///< In the source's own unit, before calibration.
  std::optional<int64_t> device_ns;   ///< On the device's clock.
  std::optional<int64_t> station_ns;  ///< On the station's monotonic clock.
  bool late = false;                  ///< It came after a sample with a later stamp, so no step used it.
  std::optional<int64_t> client;      ///< The row of `clients` that sent it, with its calibration.
  std::optional<int64_t> sequence;    ///< Its number among that client's records.
};

struct DrawnSeat {
  int seat = 0;
  double x = 0.0;
  std::optional<int64_t> age_ns;  ///< A human's dot: how long before the frame it was captured.
  bool lost = false;
};

struct Frame {
  int64_t t_ns = 0;  ///< Trial time of its presentation.
  int64_t refresh_ns = 0;
  bool focused = true;
  std::vector<DrawnSeat> drawn;
};

struct ClockEstimate {
  int64_t station_ns = 0;
  int64_t offset_ns = 0;  ///< Server minus station.
  int64_t uncertainty_ns = 0;
  int64_t round_trip_ns = 0;
};

/// An entry of the signature library.
struct NamedSignature {
  std::string name;
  std::string signature_id;  ///< The writer fills in this, the time and the two sizes.
  std::string participant;
  std::string trial_id;  ///< The solo trial that it came from, if any.
  std::string created_at;
  int64_t samples = 0;
  double duration_s = 0.0;
  std::string lab_id;
  std::string name_in_lab;  ///< `name` without a LAB/ before it; the reader fills it in.
};

/// One run of `analyze` on one trial. Storing it again with the same version and options replaces it.
struct Analysis {
  struct Metric {
    std::string name;
    std::optional<double> value;
    std::string reason;  ///< Why there is no value.
  };
  std::string trial_id;
  std::string software_version;
  std::string options_json;
  std::vector<Metric> metrics;
};

}  // namespace mirrorlab::store
