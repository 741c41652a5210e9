#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "clients/cli/operations/load/delays.h"

namespace grpc {
class ChannelInterface;
}

/// Many stations in one process, each with a connection of its own, playing synthetic movement at 100 Hz.
namespace mirrorlab::load {

struct Plan {
  /// Of headless sessions of one trial, with one human and a virtual player.
  std::vector<std::string> join_codes;
  int64_t duration_ns = 0;
  int64_t period_ns = 0;
  std::function<std::shared_ptr<grpc::ChannelInterface>()> open_channel;
  std::function<void()> on_joined;
  std::function<bool()> stop;
};

struct Measurements {
  /// From the moment of the sample that a step waits for to the arrival of that step's state. It includes the wait
  /// in a batch, and any lateness of the generator.
  Delays latency;
  /// The same for each quarter of the trial: a backlog makes them grow.
  std::array<Delays, 4> latency_by_quarter;
  Delays round_trip;       ///< From sending that sample.
  Delays generator_lag;    ///< From when a message was due to its sending.
  Delays acknowledgement;  ///< From the moment of a sample to the news that it is on disk.
  std::atomic<int64_t> messages = 0;
};

struct StationResult {
  int64_t samples_missing = 0;  ///< Never acknowledged.
  int64_t states_missing = 0;
  int64_t longest_batch_ns = 0;
  std::string failure;  ///< Empty if its trial is complete.
};

int64_t SamplesInTrial(int64_t duration_ns);

/// Plays all the sessions at once, to their end. A station that loses its connection fails and does not try again.
std::vector<StationResult> Play(const Plan& plan, Measurements& measurements);

}  // namespace mirrorlab::load
