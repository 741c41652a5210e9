#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/base/units.h"
#include "common/store/writer.h"

/// What the database holds about live sessions: enough for a new server to carry on where the last one stopped.
namespace mirrorlab::store {

struct SessionOptions {
  bool headless = false;    ///< Start without waiting for displays.
  bool self_paced = false;  ///< Each participant presses a key before each trial.
  int64_t countdown_ns = 3 * kSecondNs;
  int64_t reading_ns = 2 * kSecondNs;     ///< How long the instructions show before the countdown.
  int64_t patience_ns = 300 * kSecondNs;  ///< How long a finished trial waits for a silent client.
  std::string consent_text;
};

enum class ClientKind { kCapture, kDisplay };
const char* Name(ClientKind kind);

/// One run of a capture or display client, known by the journal in which it numbers its records.
struct Client {
  std::string journal;
  int station = 0;
  ClientKind kind = ClientKind::kCapture;
  std::string credential_hash;
  int64_t received = 0;
  std::string software_version;
};

struct Device {
  std::string description;
  std::optional<double> range;
  std::optional<double> centre;
};

struct Event {
  std::string kind;
  int64_t t_ns = 0;
  int64_t length_ns = 0;
  std::string detail;
};

struct Answer {
  std::string question;
  int value = 0;
  bool scripted = false;
};

/// Whose record a row was.
struct Origin {
  std::string trial_id;
  int seat = 0;
  int64_t client = 0;
};

/// The kind of event by which a display says that it has sent all of a trial's frames.
inline constexpr const char* kFramesDoneEvent = "frames_done";

/// How far one seat of a trial has come.
struct SeatProgress {
  int64_t samples = 0;
  int64_t last_t_ns = -1;
  bool has_frames = false;
  bool frames_done = false;
  /// In a running trial, the samples that the next boundary needs.
  std::vector<model::Sample> pending;
};

struct TrialProgress {
  Trial trial;
  std::vector<SeatProgress> seats;  ///< By seat number, with the watcher at 0.
  std::optional<model::Boundary> last_boundary;
};

struct Session {
  std::string id;
  std::string created_at;
  bool paused = false;
  std::vector<int> consented;  ///< Stations.
  SessionOptions options;
  std::vector<TrialProgress> trials;  ///< By number.
  std::vector<Client> clients;        ///< In the order of joining.
};

/// Stores a new session with its trials.
void AddSession(Writer& writer, const Session& session);
void AddJoinCode(Writer& writer, const std::string& hash, const std::string& session_id, int station,
                 const std::string& expires_at);
void EndSession(Writer& writer, const std::string& session_id);
void SetPaused(Writer& writer, const std::string& session_id, bool paused);
void AddConsent(Writer& writer, const std::string& session_id, int station, const Answer& answer);
void StartTrial(Writer& writer, const std::string& trial_id, int64_t start_server_ns, const std::string& started_at);
void MarkSynthetic(Writer& writer, const std::string& trial_id);
void GiveUpSeat(Writer& writer, const std::string& trial_id, int seat, int64_t step);

/// Adds a client, or gives one that is there a new credential.
void SaveClient(Writer& writer, const std::string& session_id, const Client& client);
/// Notes that a client's records are stored up to `received`, and returns the client's key.
int64_t SetReceived(Writer& writer, const std::string& session_id, const std::string& journal, int64_t received);
void SetDevice(Writer& writer, int64_t client, const Device& device);
void AddClockEstimate(Writer& writer, const Origin& origin, int64_t sequence, const ClockEstimate& estimate);
void AddEvent(Writer& writer, const Origin& origin, int64_t sequence, const Event& event);
/// The first answer to a question stands.
void AddRating(Writer& writer, const Origin& origin, const Answer& answer);

struct SeatOfSession {
  std::string session_id;
  int station = 0;
};
std::optional<SeatOfSession> FindJoinCode(Reader& reader, const std::string& hash);
std::optional<SeatOfSession> FindCredential(Reader& reader, const std::string& hash);

/// Oldest first.
std::vector<std::string> ListSessionIds(Reader& reader, bool only_open);
/// @throws std::invalid_argument if there is none.
Session LoadSession(Reader& reader, const std::string& session_id);

std::optional<std::string> ServerSetting(Reader& reader, const std::string& name);
void SetServerSetting(Writer& writer, const std::string& name, const std::string& value);

}  // namespace mirrorlab::store
