#include "server/session/outbox.h"

#include <algorithm>
#include <set>

#include "common/net/samples.h"
#include "common/wire/stored/trials.h"

namespace mirrorlab::server {
namespace {

constexpr int64_t kLoneAcknowledgementNs = 500 * kMillisecondNs;

/// Calls `visit(member, link)` for each client that holds its seat and has been welcomed.
template <typename Visit>
void ForEachPlaying(Roster& roster, const Visit& visit) {
  for (Member& member : roster.members()) {
    if (member.link && member.link->welcomed && !member.link->deliver_only) visit(member, *member.link);
  }
}

bool Follows(const Link& link, const LiveTrial& trial) {
  return link.wants_states && link.settings_sent.first == trial.trial().number;
}

v1::TrialSettings SettingsFor(const store::Client& client, const LiveTrial& trial) {
  const bool display = client.kind == store::ClientKind::kDisplay;
  v1::TrialSettings settings =
      wire::SettingsOf(trial.trial(), display ? wire::Signatures::kWith : wire::Signatures::kWithout);
  const int own = trial.SeatOf(client.station).value();
  int number = 0;
  for (v1::Seat& seat : *settings.mutable_seats()) {
    if (!trial.Knows(own, ++number)) {
      seat.Clear();
      seat.set_hidden(true);
    }
    seat.clear_participant();
    if (seat.has_player()) seat.mutable_player()->clear_signature_name();  // It may hold a pseudonym.
    if (number != own) seat.clear_instructions();
  }
  v1::Script& script = *settings.mutable_script();
  script.clear_block();
  script.clear_condition();
  script.clear_choices();
  return settings;
}

void AddBoundaryFor(const store::Client& client, const LiveTrial& trial, model::Boundary boundary,
                    v1::PlayResponse& draft) {
  const int own = trial.SeatOf(client.station).value();
  for (int i = 0; i < std::ssize(boundary.seats); ++i) {
    if (!trial.Knows(own, i + 1)) boundary.seats[i] = {};
  }
  wire::ToWire(boundary, *draft.add_boundaries());
}

}  // namespace

void ShowTrial(const store::Trial& trial, v1::SessionView& view) {
  view.set_trial_number(trial.number);
  view.set_trial_id(trial.id);
  view.set_status(wire::ToWire(trial.status));
  view.set_reason(trial.reason);
  view.set_start_server_ns(trial.start_server_ns);
}

v1::SessionView ViewOf(std::vector<const store::Trial*> trials) {
  std::ranges::sort(trials, {}, [](const store::Trial* trial) { return std::pair(trial->place, trial->attempt); });
  const auto with = [&](store::TrialStatus status) { return std::ranges::find(trials, status, &store::Trial::status); };
  auto found = with(store::TrialStatus::kRunning);
  if (found == trials.end()) found = with(store::TrialStatus::kWaiting);
  const bool over = found == trials.end();
  const store::Trial* shown = over ? *std::ranges::max_element(trials, {}, &store::Trial::start_server_ns) : *found;
  std::set<int> places;
  for (const store::Trial* trial : trials) places.insert(trial->place);
  v1::SessionView view;
  ShowTrial(*shown, view);
  view.set_trial_count(places.size());
  view.set_round(std::distance(places.begin(), places.upper_bound(shown->place)));
  view.set_over(over);
  return view;
}

void DraftView(Roster& roster, int station, const v1::SessionView& view, const LiveTrial& trial) {
  ForEachPlaying(roster, [&](const Member& member, Link& link) {
    if (member.client.station != station) return;
    v1::SessionView own = view;
    const Link* capture = roster.PlayingLink(station, store::ClientKind::kCapture);
    if (member.client.kind == store::ClientKind::kDisplay && capture != nullptr)
      *own.mutable_link() = capture->status.link();
    std::string bytes = own.SerializeAsString();
    if (bytes == link.view_sent) return;
    link.view_sent = std::move(bytes);
    v1::PlayResponse& draft = link.Draft();
    *draft.mutable_view() = std::move(own);
    const std::pair settings(trial.trial().number, trial.cast());
    if (std::exchange(link.settings_sent, settings) == settings) return;
    *draft.mutable_settings() = SettingsFor(member.client, trial);
    draft.clear_boundaries();
    draft.clear_samples();
    if (link.wants_states && trial.latest() != nullptr) AddBoundaryFor(member.client, trial, *trial.latest(), draft);
  });
}

void DraftBoundary(Roster& roster, const LiveTrial& trial, const model::Boundary& boundary) {
  ForEachPlaying(roster, [&](const Member& member, Link& link) {
    if (Follows(link, trial)) AddBoundaryFor(member.client, trial, boundary, link.Draft());
  });
}

void DraftSample(Roster& roster, const LiveTrial& trial, int seat, const model::Sample& sample) {
  ForEachPlaying(roster, [&](const Member& member, Link& link) {
    if (!Follows(link, trial)) return;
    const int own = trial.SeatOf(member.client.station).value();
    const bool unlinked = member.client.kind == store::ClientKind::kDisplay && !link.status.linked();
    if (own == seat ? !unlinked : !trial.Sees(own, seat) || trial.GivenUp(seat)) return;
    auto& lists = *link.Draft().mutable_samples();
    if (lists.empty() || static_cast<int>(lists.rbegin()->seat()) != seat) lists.Add()->set_seat(seat);
    net::ToWire(sample, *lists.rbegin()->add_samples());
  });
}

std::optional<int64_t> SendDrafts(Roster& roster, bool unhurried, int64_t now_ns, Effects& effects) {
  std::optional<int64_t> due_ns;
  for (Member& member : roster.members()) {
    if (!member.link || !member.link->welcomed) continue;
    Link& link = *member.link;
    if (!link.draft) {
      if (member.acknowledged == link.acknowledged_sent) continue;
      const int64_t alone_ns = link.sent_ns + kLoneAcknowledgementNs;
      if (unhurried && !link.deliver_only && now_ns < alone_ns) {
        due_ns = std::min(alone_ns, due_ns.value_or(alone_ns));
        continue;
      }
    }
    link.Draft().set_acknowledged(member.acknowledged);
    link.acknowledged_sent = member.acknowledged;
    link.sent_ns = now_ns;
    effects.messages.emplace_back(link.id, std::move(link.Draft()));
    link.draft.reset();
  }
  return due_ns;
}

}  // namespace mirrorlab::server
