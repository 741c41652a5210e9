#include "clients/station/narration.h"

#include <fmt/format.h>
#include <spdlog/spdlog.h>

#include "clients/station/uplink.h"

namespace mirrorlab::station {

std::string AwaitedInWords(const v1::SessionView& view) {
  std::vector<std::string> names;
  for (const v1::AwaitedClient& client : view.awaited()) {
    const char* capture = client.connected() ? "sensor" : "capture client";
    // A display that is there waits for its participant: to consent, to read or to press Space.
    const char* display = client.connected() ? "participant" : "display";
    names.push_back(client.seat() == 0 ? "a display"
                                       : fmt::format("seat {}'s {}", client.seat(),
                                                     client.kind() == v1::CLIENT_KIND_CAPTURE ? capture : display));
  }
  return fmt::format("{}", fmt::join(names, " and "));
}

namespace {

std::string Narration(const SessionState& state) {
  const v1::SessionView& view = state.view;
  const std::string trial = fmt::format("trial {} of {} ({})", view.round(), view.trial_count(), view.trial_id());
  switch (view.status()) {
    case v1::TRIAL_STATUS_WAITING:
      return view.awaited().empty() ? "" : fmt::format("{} is waiting for {}", trial, AwaitedInWords(view));
    case v1::TRIAL_STATUS_RUNNING:
      return fmt::format("{} is under way, with us in seat {}", trial, state.seat());
    case v1::TRIAL_STATUS_COMPLETE:
      return fmt::format("{} is complete and stored", trial);
    case v1::TRIAL_STATUS_ABORTED:
      return fmt::format("{} was aborted ({}); its data is kept", trial, view.reason());
    case v1::TRIAL_STATUS_INCOMPLETE:
      return fmt::format("{} is incomplete ({}); its data is kept", trial, view.reason());
    default:
      return "";
  }
}

}  // namespace

void Narrator::Tell(const SessionState& state) {
  std::string line = Narration(state);
  if (!line.empty() && line != told_) spdlog::info("{}", told_ = std::move(line));
}

}  // namespace mirrorlab::station
