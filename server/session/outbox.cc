#include "server/session/outbox.h"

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
  return link.wants_states && static_cast<int>(link.settings_sent) == trial.trial().number;
}

v1::TrialSettings SettingsFor(const store::Client& client, const LiveTrial& trial) {
  const bool display = client.kind == store::ClientKind::kDisplay;
  v1::TrialSettings settings =
      wire::SettingsOf(trial.trial(), display ? wire::Signatures::kWith : wire::Signatures::kWithout);
  int number = 0;
  for (v1::Seat& seat : *settings.mutable_seats()) {
    seat.clear_participant();
    if (seat.has_player()) seat.mutable_player()->clear_signature_name();  // It may hold a pseudonym.
    if (++number != client.seat) seat.clear_instructions();
  }
  return settings;
}

}  // namespace

v1::SessionView ViewOf(const std::vector<const store::Trial*>& trials) {
  const store::Trial* shown = trials.front();
  bool over = true;
  for (const store::Trial* trial : trials) {
    over = trial->status != store::TrialStatus::kWaiting && trial->status != store::TrialStatus::kRunning;
    if (!over || trial->start_server_ns != 0) shown = trial;
    if (!over) break;
  }
  v1::SessionView view;
  view.set_trial_number(shown->number);
  view.set_trial_count(trials.size());
  view.set_trial_id(shown->id);
  view.set_status(wire::ToWire(shown->status));
  view.set_reason(shown->reason);
  view.set_start_server_ns(shown->start_server_ns);
  view.set_over(over);
  return view;
}

void DraftView(Roster& roster, const v1::SessionView& view, const LiveTrial& trial) {
  ForEachPlaying(roster, [&](const Member& member, Link& link) {
    v1::SessionView own = view;
    const Link* capture = roster.PlayingLink(member.client.seat, store::ClientKind::kCapture);
    if (member.client.kind == store::ClientKind::kDisplay && capture != nullptr)
      *own.mutable_link() = capture->status.link();
    std::string bytes = own.SerializeAsString();
    if (bytes == link.view_sent) return;
    link.view_sent = std::move(bytes);
    v1::PlayResponse& draft = link.Draft();
    *draft.mutable_view() = std::move(own);
    if (std::exchange(link.settings_sent, view.trial_number()) == view.trial_number()) return;
    *draft.mutable_settings() = SettingsFor(member.client, trial);
    draft.clear_boundaries();
    draft.clear_samples();
    if (link.wants_states && trial.latest() != nullptr) wire::ToWire(*trial.latest(), *draft.add_boundaries());
  });
}

void DraftBoundary(Roster& roster, const LiveTrial& trial, const model::Boundary& boundary) {
  ForEachPlaying(roster, [&](const Member&, Link& link) {
    if (Follows(link, trial)) wire::ToWire(boundary, *link.Draft().add_boundaries());
  });
}

void DraftSample(Roster& roster, const LiveTrial& trial, int seat, const model::Sample& sample) {
  ForEachPlaying(roster, [&](const Member& member, Link& link) {
    const bool wanted = member.client.seat == seat
                            ? member.client.kind == store::ClientKind::kDisplay && !link.status.linked()
                            : trial.Sees(member.client.seat, seat);
    if (!wanted || !Follows(link, trial)) return;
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
