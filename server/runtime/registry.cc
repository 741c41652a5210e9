#include "server/runtime/registry.h"

#include <spdlog/spdlog.h>

#include <future>

namespace mirrorlab::server {

Registry::Registry(Workers& workers, Recorder& recorder, Readers& readers, const ServerClock& clock, Crowd& crowd,
                   int most_sessions)
    : readers_(readers),
      world_{workers, recorder, clock, crowd,
             [this](const std::string& session_id) {
               const std::lock_guard lock(mutex_);
               open_.erase(session_id);
             }},
      most_sessions_(most_sessions) {}

size_t Registry::ResumeOpen() {
  const std::vector<std::string> ids = store::ListSessionIds(*readers_.Borrow(), true);
  for (const std::string& id : ids) Find(id);
  return ids.size();
}

void Registry::Create(store::Session session, const Write& also) {
  const std::string id = session.id;
  {
    const std::lock_guard lock(mutex_);
    if (open_.size() + being_created_.size() >= most_sessions_) {
      throw StatusError(grpc::RESOURCE_EXHAUSTED,
                        fmt::format("the server has its limit of {} open sessions. Wait, abort some, or raise its "
                                    "--max-sessions.",
                                    most_sessions_));
    }
    being_created_.insert(id);
  }
  const std::shared_ptr<void> place(nullptr, [&](void*) {
    const std::lock_guard lock(mutex_);
    being_created_.erase(id);
  });
  world_.recorder.Commit([session = std::move(session), also](store::Writer& writer) {
    store::AddSession(writer, session);
    also(writer);
  });
  Find(id);
}

std::shared_ptr<SessionHost> Registry::Find(const std::string& session_id) {
  const auto in_memory = [&]() -> std::shared_ptr<SessionHost> {
    const std::lock_guard lock(mutex_);
    const auto found = hosts_.find(session_id);
    return found == hosts_.end() ? nullptr : found->second.lock();
  };
  if (auto host = in_memory()) return host;
  const std::lock_guard loading(loading_);
  if (auto host = in_memory()) return host;
  return Host(store::LoadSession(*readers_.Borrow(), session_id));
}

std::shared_ptr<SessionHost> Registry::Host(store::Session session) {
  const std::string id = session.id;
  auto host = std::make_shared<SessionHost>(std::move(session), world_);
  {
    const std::lock_guard lock(mutex_);
    if (hosts_.size() > 2 * open_.size())
      std::erase_if(hosts_, [](const auto& entry) { return entry.second.expired(); });
    hosts_[id] = open_[id] = host;
    being_created_.erase(id);
  }
  host->Post([](Session&, int64_t) {});  // Its first turn, which also finds out whether it is over.
  return host;
}

void Registry::WithEvicted(const std::set<std::string>& session_ids, const std::function<void()>& change) {
  std::exception_ptr failure;
  try {
    const std::lock_guard loading(loading_);
    for (const std::string& id : session_ids) {
      std::unique_lock lock(mutex_);
      const auto entry = hosts_.extract(id);
      const auto host = entry ? entry.mapped().lock() : nullptr;
      lock.unlock();
      if (!host) continue;
      const auto retired = std::make_shared<std::promise<void>>();
      const std::future<void> done = retired->get_future();
      host->Retire([retired] { retired->set_value(); });
      done.wait();
    }
    change();
  } catch (const std::exception&) {
    failure = std::current_exception();
  }
  for (const std::string& id : store::ListSessionIds(*readers_.Borrow(), true)) {
    if (session_ids.contains(id)) Find(id);
  }
  if (failure) std::rethrow_exception(failure);
}

void Registry::Clear() {
  const std::lock_guard lock(mutex_);
  open_.clear();
}

}  // namespace mirrorlab::server
