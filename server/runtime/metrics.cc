#include "server/runtime/metrics.h"

#include <prometheus/counter.h>
#include <prometheus/gauge.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>
#include <prometheus/text_serializer.h>

#include <array>

#include "common/base/units.h"

namespace mirrorlab::server::metrics {
namespace {

/// By gRPC's status code.
constexpr std::array kReasons = {
    "ok",        "cancelled",      "unknown",           "invalid_argument",   "deadline_exceeded",
    "not_found", "already_exists", "permission_denied", "resource_exhausted", "failed_precondition",
    "aborted",   "out_of_range",   "unimplemented",     "internal",           "unavailable",
    "data_loss", "unauthenticated"};

struct Series {
  Series() {
    // A series that appears only with its first event would hide that event from rate().
    for (size_t code = 1; code < kReasons.size(); ++code) refusals.Add({{"reason", kReasons[code]}});
  }

  prometheus::Gauge* NewGauge(const char* name, const char* help) {
    return &prometheus::BuildGauge().Name(name).Help(help).Register(registry).Add({});
  }
  prometheus::Family<prometheus::Counter>& NewCounters(const char* name, const char* help) {
    return prometheus::BuildCounter().Name(name).Help(help).Register(registry);
  }
  prometheus::Histogram& NewTimes(const char* name, const char* help) {
    const prometheus::Histogram::BucketBoundaries bounds_s = {1e-4, 4e-4, 0.001, 0.004, 0.01, 0.04, 0.1, 0.4, 1, 4};
    return prometheus::BuildHistogram().Name(name).Help(help).Register(registry).Add({}, bounds_s);
  }

  prometheus::Registry registry;
  /// In the order of Level.
  std::array<prometheus::Gauge*, 6> levels = {
      NewGauge("mirrorlab_open_sessions", "Sessions that are not over."),
      NewGauge("mirrorlab_attended_sessions", "Sessions with a client connected."),
      NewGauge("mirrorlab_clients", "Connected capture and display clients."),
      NewGauge("mirrorlab_write_queue_depth", "Writes that are not on disk yet; a session has at most one."),
      NewGauge("mirrorlab_call_queue_depth", "Calls and joins that wait for a thread."),
      NewGauge("mirrorlab_disk_failing", "1 while the database cannot be written.")};
  prometheus::Counter& steps = NewCounters("mirrorlab_steps_total", "Steps computed.").Add({});
  prometheus::Family<prometheus::Counter>& refusals =
      NewCounters("mirrorlab_refusals_total", "Calls and clients turned away, by gRPC status.");
  prometheus::Histogram& step_time =
      NewTimes("mirrorlab_step_seconds", "From a message's arrival to the sending of the steps that it allowed.");
  prometheus::Histogram& commit_time = NewTimes("mirrorlab_commit_seconds", "Writing and syncing one transaction.");
};

Series& All() {
  static Series series;
  return series;
}

}  // namespace

void Add(Level level, int64_t change) {
  All().levels.at(static_cast<size_t>(level))->Increment(static_cast<double>(change));
}

void CountSteps(int steps, int64_t took_ns) {
  All().steps.Increment(steps);
  All().step_time.Observe(ToSeconds(took_ns));
}

void CountCommit(int64_t took_ns) { All().commit_time.Observe(ToSeconds(took_ns)); }

void CountRefusal(int code) {
  if (code > 0 && code < std::ssize(kReasons)) All().refusals.Add({{"reason", kReasons[code]}}).Increment();
}

std::string Text() { return prometheus::TextSerializer().Serialize(All().registry.Collect()); }

}  // namespace mirrorlab::server::metrics
