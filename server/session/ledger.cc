#include "server/session/ledger.h"

#include "server/session/summary.h"

namespace mirrorlab::server {

Ledger::Batch& Ledger::Gathering() {
  if (!gathering_) gathering_ = std::make_shared<Batch>();
  return *gathering_;
}

Ledger::Rows& Ledger::RowsFor(const store::Client& client, const std::string& trial_id, int seat) {
  Batch& batch = Gathering();
  ++batch.records;
  Journal& journal = batch.journals[client.journal];
  journal.received = client.received;
  Rows& rows = journal.by_trial[trial_id];
  rows.seat = seat;
  return rows;
}

void Ledger::AddBoundary(const std::string& trial_id, const model::Boundary& boundary) {
  Gathering().boundaries[trial_id].push_back(boundary);
}

void Ledger::Add(Write write) { Gathering().changes.push_back(std::move(write)); }

void Ledger::Summarise(const std::string& trial_id) { Gathering().summaries.insert(trial_id); }

void Ledger::Then(std::function<void()> action) {
  if (settled() && after_out_.empty()) return action();
  (gathering_ ? after_gathering_ : after_out_).push_back(std::move(action));
}

Write Ledger::Take() {
  if (out_ || !gathering_) return {};
  out_ = std::exchange(gathering_, nullptr);
  after_out_ = std::exchange(after_gathering_, {});
  return [session_id = session_id_, batch = out_](store::Writer& writer) { Store(writer, session_id, *batch); };
}

std::map<std::string, int64_t> Ledger::Committed() {
  std::map<std::string, int64_t> stored;
  for (const auto& [id, journal] : out_->journals) stored[id] = journal.received;
  out_.reset();
  // An action may add to the list, and they must run in order.
  for (; !after_out_.empty(); after_out_.pop_front()) after_out_.front()();
  return stored;
}

int64_t Ledger::UnstoredSamples(const std::string& trial_id, int seat) const {
  int64_t count = 0;
  for (const Batch* batch : {out_.get(), static_cast<const Batch*>(gathering_.get())}) {
    if (batch == nullptr) continue;
    for (const auto& [id, journal] : batch->journals) {
      const auto rows = journal.by_trial.find(trial_id);
      if (rows != journal.by_trial.end() && rows->second.seat == seat) count += std::ssize(rows->second.samples);
    }
  }
  return count;
}

void Ledger::Store(store::Writer& writer, const std::string& session_id, const Batch& batch) {
  for (const Write& change : batch.changes) change(writer);
  for (const auto& [id, journal] : batch.journals) {
    const int64_t client = store::SetReceived(writer, session_id, id, journal.received);
    for (const auto& [trial_id, rows] : journal.by_trial) {
      const store::Origin origin{trial_id, rows.seat, client};
      if (!rows.samples.empty()) writer.AddSamples(trial_id, rows.seat, rows.samples, client);
      if (!rows.frames.empty()) writer.AddFrames(trial_id, rows.seat, rows.frames);
      for (const auto& [sequence, clock] : rows.clocks) store::AddClockEstimate(writer, origin, sequence, clock);
      for (const auto& [sequence, event] : rows.events) store::AddEvent(writer, origin, sequence, event);
      for (const store::Answer& answer : rows.ratings) store::AddRating(writer, origin, answer);
      if (rows.device) store::SetDevice(writer, client, *rows.device);
    }
  }
  for (const auto& [trial_id, boundaries] : batch.boundaries) writer.AddBoundaries(trial_id, boundaries);
  for (const std::string& trial_id : batch.summaries) SummariseTrial(writer, trial_id);
}

}  // namespace mirrorlab::server
