#pragma once

#include <set>

#include "server/runtime/readers.h"
#include "server/runtime/session_host.h"

namespace mirrorlab::server {

/// The sessions in memory: every open one, and any other for as long as a client or a write still uses it. A session
/// is only ever loaded when no host has it, and so when the database has all of it. Safe from any thread.
class Registry {
 public:
  /// The arguments must outlive the registry and its hosts.
  Registry(Workers& workers, Recorder& recorder, Readers& readers, const ServerClock& clock, Crowd& crowd,
           int most_sessions);

  /// Picks up the sessions that an earlier server left open, and returns how many.
  size_t ResumeOpen();

  /// Stores a new session, with whatever `also` writes, and starts it.
  /// @throws StatusError at the limit of open sessions.
  void Create(store::Session session, const Write& also);

  /// @throws std::invalid_argument if there is no such session.
  std::shared_ptr<SessionHost> Find(const std::string& session_id);

  /// Takes these sessions out of memory, so that `change` may rewrite them in the database, and then picks up those
  /// that are still open. Their clients connect again and resend what was not stored.
  void WithEvicted(const std::set<std::string>& session_ids, const std::function<void()>& change);

  /// Lets go of the open sessions. @pre The workers and the recorder have stopped.
  void Clear();

 private:
  std::shared_ptr<SessionHost> Host(store::Session session);

  Readers& readers_;
  SessionHost::World world_;
  size_t most_sessions_;
  std::mutex loading_;
  std::mutex mutex_;
  std::map<std::string, std::weak_ptr<SessionHost>> hosts_;
  std::map<std::string, std::shared_ptr<SessionHost>> open_;
  std::set<std::string> being_created_;  ///< Each leaves as it enters `open_`, so that none counts twice.
};

}  // namespace mirrorlab::server
