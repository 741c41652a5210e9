#include "clients/cli/operations/load/load.h"

#include <queue>
#include <thread>

#include "clients/cli/operations/load/station.h"
#include "common/base/clock.h"
#include "common/base/units.h"

namespace mirrorlab::load {
namespace {

using Stations = std::vector<std::shared_ptr<Station>>;

/// A station that has heard nothing for this long is given up.
constexpr int64_t kLongestSilenceNs = 60 * kSecondNs;

void CancelIfSilent(Station& station, int64_t now_ns) {
  if (now_ns - station.heard_ns() > kLongestSilenceNs) station.Cancel();
}

void Await(const Plan& plan, Station& station, bool (Station::*condition)() const) {
  while (!(station.*condition)() && !station.ended()) {
    plan.stop() ? station.Cancel() : CancelIfSilent(station, MonotonicNs());
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
}

/// One thread sends for all stations, and wakes at most once a millisecond.
void SendAll(const Plan& plan, const Stations& stations) {
  using Due = std::pair<int64_t, Station*>;
  std::priority_queue<Due, std::vector<Due>, std::greater<>> queue;
  for (const auto& station : stations) queue.emplace(0, station.get());
  while (!queue.empty() && !plan.stop()) {
    const auto [due_ns, station] = queue.top();
    const int64_t now_ns = MonotonicNs();
    if (now_ns < due_ns) {
      std::this_thread::sleep_until(MonotonicTimePoint(due_ns + kMillisecondNs - due_ns % kMillisecondNs));
      continue;
    }
    queue.pop();
    CancelIfSilent(*station, now_ns);
    if (const auto next_ns = station->Tick(now_ns)) queue.emplace(*next_ns, station);
  }
}

}  // namespace

std::vector<StationResult> Play(const Plan& plan, Measurements& measurements) {
  constexpr size_t kJoiningAtOnce = 200;
  // Held here, since gRPC's own threads must not be the last to let go of a channel.
  std::vector<std::shared_ptr<grpc::ChannelInterface>> channels(plan.join_codes.size());
  std::ranges::generate(channels, plan.open_channel);
  Stations stations;
  for (size_t i = 0; i < channels.size(); ++i) {
    if (i >= kJoiningAtOnce) Await(plan, *stations[i - kJoiningAtOnce], &Station::joined);
    stations.emplace_back(std::make_shared<Station>(plan, i, measurements))->Join(channels[i]);
  }
  for (const auto& station : stations) Await(plan, *station, &Station::joined);
  plan.on_joined();
  for (const auto& station : stations) station->SayReady();
  SendAll(plan, stations);
  for (const auto& station : stations) Await(plan, *station, &Station::finished);

  for (const auto& station : stations) station->Cancel();
  std::vector<StationResult> results;
  for (const auto& station : stations) {
    Await(plan, *station, &Station::ended);
    results.push_back(station->Result());
  }
  return results;
}

}  // namespace mirrorlab::load
