#include "common/experiments/batch.h"

#include <algorithm>
#include <future>
#include <iterator>
#include <map>
#include <stdexcept>
#include <utility>

#include "common/base/errors.h"
#include "common/base/identifiers.h"
#include "common/experiments/parallel.h"
#include "common/report/results.h"
#include "common/trials/analyzer.h"

namespace mirrorlab::experiments {
namespace {

/// A round is simulated while the one before is written. It ends at whichever of these comes first.
constexpr size_t kRoundJobsPerThread = 8;
constexpr int64_t kRoundStates = 2'000'000;

/// What is worked out once for each source, however many trials use it.
class SourceFacts {
 public:
  struct Facts {
    Source source;  ///< Keeps the samples alive, so that their address stays theirs.
    std::string hash;
    analysis::OwnSignature own;
  };

  const Facts& Of(const Source& source) {
    const void* key = source.signature ? static_cast<const void*>(source.signature.get()) : source.recording.get();
    if (const auto known = facts_.find(key); known != facts_.end()) return known->second;
    Facts facts{source};
    std::string text;
    if (source.signature) {
      for (size_t i = 0; i < source.signature->t_s().size(); ++i) {
        text += fmt::format("{} {}\n", source.signature->t_s()[i], source.signature->v_per_s()[i] + 0.0);
      }
      facts.own = trials::OwnSignatureOf(*source.signature, "the signature " + source.name);
    } else if (source.recording) {
      for (const model::Sample& sample : source.recording->Samples()) {
        text += fmt::format("{} {} {}\n", sample.t_ns, sample.x, sample.lost);
      }
    }
    facts.hash = Hash(text);
    return facts_[key] = std::move(facts);
  }

 private:
  std::map<const void*, Facts> facts_;
};

struct Task {
  Setting setting;
  store::Trial trial;
  std::vector<analysis::OwnSignature> own_signatures;
  std::vector<model::Boundary> boundaries;
  std::vector<analysis::Metric> metrics;  ///< Empty until it has run.
};

Task TaskOf(Job job, SourceFacts& sources) {
  Task task{std::move(job.setting)};
  store::Trial& trial = task.trial;
  trial.number = job.number;
  trial.origin = store::TrialOrigin::kSimulated;
  trial.dyad = job.dyad;
  trial.experiment = job.experiment;
  trial.game = GameOf(task.setting);
  std::string content = fmt::format("simulated {} {} {} {}", Hash(job.experiment), Hash(job.dyad), trial.game.period_ns,
                                    trial.game.duration_ns);
  for (size_t i = 0; i < trial.game.seats.size(); ++i) {
    const Source& source = task.setting.sources[i];
    const model::Seat& seat = trial.game.seats[i];
    trial.synthetic |= source.synthetic;
    trial.seats.push_back({.participant = source.participant, .signature_name = seat.signature ? source.name : ""});
    if (i < 2) task.own_signatures.push_back(seat.signature ? sources.Of(source).own : analysis::OwnSignature{});
    content += fmt::format("\n{} {}", sources.Of(source).hash, seat.player ? seat.player->law : "human");
    if (seat.player) {
      for (const auto& [name, value] : seat.player->parameters) content += fmt::format(" {}={}", name, value + 0.0);
    }
    for (const int seen : seat.sees) content += fmt::format(" {}", seen);
  }
  trial.id = IdOf(content);
  return task;
}

void Simulate(Task& task, const std::function<bool()>& stop) {
  struct Stopped {};
  try {
    MovementRecorder recorder(task.setting);
    PlayThrough(task.setting, [&](model::Play& play) {
      if (stop()) throw Stopped{};
      task.boundaries.push_back(play.boundary());
      recorder.Record(play);
    });
    task.metrics = analysis::Measure(recorder.movements(), {}, task.own_signatures).metrics;
    task.trial.status = store::TrialStatus::kComplete;
  } catch (const Stopped&) {
    task.boundaries.clear();
  } catch (const std::runtime_error& error) {
    task.metrics = analysis::Unmeasured("the simulation failed").metrics;
    task.trial.status = store::TrialStatus::kAborted;
    task.trial.reason = error.what();
  }
}

void StoreTask(store::Writer& writer, const Task& task) {
  const store::Trial& trial = task.trial;
  writer.AddTrial(trial);
  for (int i = 0; i < std::ssize(trial.seats); ++i) {
    const auto& recording = task.setting.sources[i].recording;
    if (!recording) continue;
    std::vector<store::RawSample> rows;
    for (const model::Sample& sample : recording->Samples()) {
      rows.push_back({.sample = sample});
      if (sample.t_ns >= trial.game.duration_ns) break;
    }
    if (const auto closing = ClosingSample(*recording, trial.game)) rows.push_back({.sample = *closing});
    writer.AddSamples(trial.id, i + 1, rows);
  }
  writer.AddBoundaries(trial.id, task.boundaries);
  writer.AddAnalysis(report::AsRecord({.trial = trial, .measurement = {.metrics = task.metrics}}, {}));
}

}  // namespace

BatchResult RunBatch(store::Writer& writer, size_t count, const std::function<Job(size_t)>& job_at,
                     const BatchOptions& options) {
  const size_t threads = ThreadsOrCores(options.threads);
  BatchResult result;
  SourceFacts sources;
  std::vector<Task> finished;
  do {
    std::vector<Task> round;
    int64_t states = 0;
    while (result.trial_ids.size() < count && !options.stop() && round.size() < kRoundJobsPerThread * threads &&
           (round.size() < threads || states < kRoundStates)) {
      Task task = TaskOf(job_at(result.trial_ids.size()), sources);
      result.trial_ids.push_back(task.trial.id);
      if (writer.reader().HasTrial(task.trial.id)) {
        ++result.already_stored;
        continue;
      }
      states += task.trial.game.steps() * std::ssize(task.trial.seats);
      round.push_back(std::move(task));
    }
    std::future<void> simulated = std::async(std::launch::async, [&] {
      ParallelFor(round.size(), options.threads, [&](size_t i) { Simulate(round[i], options.stop); });
    });
    writer.Transact([&] {
      for (const Task& task : finished) {
        if (task.metrics.empty()) continue;
        const bool repeated = writer.reader().HasTrial(task.trial.id);  // Two jobs may have the same settings.
        if (!repeated) StoreTask(writer, task);
        ++(repeated ? result.already_stored : result.simulated);
      }
    });
    options.progress(result.simulated + result.already_stored);
    simulated.get();
    finished = std::move(round);
  } while (!finished.empty());
  result.stopped = result.simulated + result.already_stored < count;
  return result;
}

std::vector<store::Analysis::Metric> StoredMetrics(store::Reader& reader, const std::string& trial_id) {
  std::vector<store::Analysis::Metric> metrics;
  metrics.reserve(analysis::kMetrics.size());
  for (const analysis::MetricInfo& info : analysis::kMetrics)
    metrics.push_back({std::string(info.name), {}, "not stored"});
  static const std::string default_options = report::AsRecord({}, {}).options_json;
  store::Query row = reader.connection().Select(
      "SELECT metric, value, reason FROM analysis_rows WHERE trial = ? AND options_json = ? ORDER BY created_at",
      reader.KeyOf(trial_id), default_options);
  while (row.Next()) {
    const auto metric = std::ranges::find(metrics, row.Text(0), &store::Analysis::Metric::name);
    if (metric != metrics.end()) *metric = {row.Text(0), row.OptionalReal(1), row.Text(2)};
  }
  return metrics;
}

}  // namespace mirrorlab::experiments
