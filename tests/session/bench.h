#pragma once

#include <spdlog/spdlog.h>

#include "common/base/identifiers.h"
#include "common/model/presets.h"
#include "common/model/synthetic.h"
#include "server/session/session.h"
#include "tests/support/files.h"

namespace mirrorlab::server {

/// The humans, then one improviser if `with_player`.
inline store::Trial TrialOf(const std::string& session_id, int humans, bool with_player, int64_t duration_ns) {
  store::Trial trial{.id = NewId(), .session_id = session_id, .game = {40 * kMillisecondNs, duration_ns}};
  trial.game.seats.resize(humans);
  if (with_player) {
    trial.game.seats.push_back({model::FindPreset("improviser").player(0),
                                std::make_shared<model::Signature>(model::SyntheticMovement(7).ToSignature(0.5))});
  }
  const int seats = static_cast<int>(trial.game.seats.size());
  for (int i = 0; i < seats; ++i) trial.game.seats[i].sees = model::AllBut(i, seats);
  trial.seats.resize(seats);
  for (int i = 0; i < humans; ++i) trial.seats[i].station = i + 1;
  return trial;
}

/// A Session with a real database, a clock that the test moves, and no sockets.
class Bench {
 public:
  Bench() {
    spdlog::set_level(spdlog::level::err);
    writer.connection().Execute("PRAGMA synchronous = OFF");
  }

  /// A new session of one trial.
  void Create(int humans, bool with_player, int64_t duration_ns, store::SessionOptions options = {.headless = true}) {
    Create(TrialOf("s-" + NewId(), humans, with_player, duration_ns), std::move(options));
  }

  void Create(store::Trial settings, store::SessionOptions options = {.headless = true}) {
    trial = std::move(settings);
    session_id = trial.session_id;
    writer.Transact([&] { store::AddSession(writer, {.id = session_id, .options = options, .trials = {{trial}}}); });
    Restart();
  }

  /// As a new server would, forgetting whatever was not committed.
  void Restart() {
    write = {};
    session.emplace(store::LoadSession(writer.reader(), session_id), now_ns);
  }

  Effects Turn() {
    Effects effects = session->Turn(now_ns);
    if (effects.write) {
      EXPECT_FALSE(write) << "two writes are out at once";
      write = effects.write;
    }
    return effects;
  }

  void Commit() {
    if (!write) return;
    writer.Transact([&] { std::exchange(write, {})(writer); });
    session->Committed(now_ns);
  }

  store::Trial Stored() { return writer.reader().ListTrials({.ids = {trial.id}}).at(0); }

  test::TempFolder folder;
  store::Writer writer{folder / "lab.db"};
  int64_t now_ns = kSecondNs;
  std::string session_id;
  store::Trial trial;
  std::optional<Session> session;
  Write write;  ///< The one that is out.
};

inline v1::Record SampleRecord(int64_t t_ns, double x) {
  v1::Record record;
  record.set_trial_number(1);
  record.mutable_sample()->set_t_ns(t_ns);
  record.mutable_sample()->set_x(x);
  return record;
}

}  // namespace mirrorlab::server
