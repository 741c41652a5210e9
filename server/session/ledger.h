#pragma once

#include <deque>
#include <map>
#include <set>

#include "common/store/sessions.h"
#include "server/session/effects.h"

namespace mirrorlab::server {

/// What a session has accepted and the disk does not have yet. It hands out one write at a time and gathers the next
/// meanwhile, so a slow disk makes writes larger and not more numerous.
class Ledger {
 public:
  /// One client's records about one trial.
  struct Rows {
    int seat = 0;
    std::vector<store::RawSample> samples;
    std::vector<store::Frame> frames;
    std::vector<std::pair<int64_t, store::ClockEstimate>> clocks;  ///< With their sequence numbers.
    std::vector<std::pair<int64_t, store::Event>> events;
    std::vector<store::Answer> ratings;
    std::optional<store::Device> device;
  };

  /// Past this many gathered records the server stops reading from the session's clients, whose spools then fill.
  static constexpr int64_t kMostRecords = 10'000;

  explicit Ledger(std::string session_id) : session_id_(std::move(session_id)) {}

  /// The place for the client's record number `client.received`.
  Rows& RowsFor(const store::Client& client, const std::string& trial_id, int seat);
  void AddBoundary(const std::string& trial_id, const model::Boundary& boundary);
  /// Any other change. These are written first, in order.
  void Add(Write write);
  /// Works out the trial's quality, and a solo's signature, after all else in the same transaction.
  void Summarise(const std::string& trial_id);
  /// Runs once everything gathered so far is on disk.
  void Then(std::function<void()> action);

  /// Empty if there is nothing to write or the last write is still out.
  Write Take();
  /// The last write is on disk. Returns how far each journal in it is now stored.
  std::map<std::string, int64_t> Committed();

  [[nodiscard]] int64_t UnstoredSamples(const std::string& trial_id, int seat) const;
  [[nodiscard]] bool settled() const { return !out_ && !gathering_; }
  [[nodiscard]] bool full() const { return gathering_ && gathering_->records >= kMostRecords; }

 private:
  struct Journal {
    int64_t received = 0;
    std::map<std::string, Rows> by_trial;
  };
  struct Batch {
    std::vector<Write> changes;
    std::map<std::string, Journal> journals;
    std::map<std::string, std::vector<model::Boundary>> boundaries;
    std::set<std::string> summaries;
    int64_t records = 0;
  };

  Batch& Gathering();
  static void Store(store::Writer& writer, const std::string& session_id, const Batch& batch);

  std::string session_id_;
  std::shared_ptr<Batch> gathering_;
  std::shared_ptr<const Batch> out_;
  std::deque<std::function<void()>> after_gathering_;
  std::deque<std::function<void()>> after_out_;
};

}  // namespace mirrorlab::server
