#pragma once

#include <deque>

#include "common/store/sessions.h"
#include "server/session/effects.h"

namespace mirrorlab::server {

/// A client's current connection, and what has been said on it.
struct Link {
  ConnectionId id = 0;
  bool deliver_only = false;
  bool wants_states = false;
  bool welcomed = false;
  int64_t heard_ns = 0;
  v1::ClientStatus status;

  std::optional<v1::PlayResponse> draft;  ///< Goes out at the end of the turn.
  int64_t sent_ns = 0;
  int64_t acknowledged_sent = 0;
  std::pair<int, bool> settings_sent;  ///< A trial's number, and whether its signatures were chosen.
  std::string view_sent;

  v1::PlayResponse& Draft() { return draft ? *draft : draft.emplace(); }
};

struct Member {
  store::Client client;      ///< `received` counts what was accepted, on disk or not.
  int64_t acknowledged = 0;  ///< What is on disk.
  std::optional<Link> link;
  std::optional<int64_t> round_trip_ns;
};

/// Every client that has joined a session. Of those of one seat and kind, the last to join holds the seat; the others
/// may still hand over their records. Members are never removed, so references to them stay valid.
class Roster {
 public:
  /// A holder that has been silent this long may be displaced without asking. Clients probe more often than that.
  static constexpr int64_t kSilenceNs = 3 * kSecondNs;
  static constexpr size_t kMostMembers = 1000;

  explicit Roster(const std::vector<store::Client>& clients);

  /// The member that a Hello speaks for, a new one if its journal is new. Its station was found from its secret.
  /// @throws StatusError if it may not join.
  Member& Admit(const v1::Hello& hello, int station, bool session_over, int64_t now_ns);

  [[nodiscard]] Member* Holder(int station, store::ClientKind kind);
  /// The holder's connection; null unless it is there to play.
  [[nodiscard]] Link* PlayingLink(int station, store::ClientKind kind);
  [[nodiscard]] Member* Connected(ConnectionId id);
  [[nodiscard]] Member* WithJournal(const std::string& journal);
  [[nodiscard]] bool Holds(const Member& member) {
    return Holder(member.client.station, member.client.kind) == &member;
  }

  std::deque<Member>& members() { return members_; }

 private:
  std::deque<Member> members_;
};

}  // namespace mirrorlab::server
