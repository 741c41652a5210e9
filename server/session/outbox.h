#pragma once

#include "server/session/live_trial.h"
#include "server/session/roster.h"

/// What each connected client is sent. These add to a Link's draft, and SendDrafts ends the turn.
namespace mirrorlab::server {

/// Makes the view one of this trial.
void ShowTrial(const store::Trial& trial, v1::SessionView& view);

/// Where someone stands whose trials are these.
v1::SessionView ViewOf(std::vector<const store::Trial*> trials);

/// Gives a station's clients its view, unless they have it, with the settings of a trial that is new to them.
void DraftView(Roster& roster, int station, const v1::SessionView& view, const LiveTrial& trial);

void DraftBoundary(Roster& roster, const LiveTrial& trial, const model::Boundary& boundary);

/// Passes a human's sample to those who see them, and to their own display if it has no link to its capture client.
void DraftSample(Roster& roster, const LiveTrial& trial, int seat, const model::Sample& sample);

/// Moves the drafts into `effects`. Acknowledgements ride on them; while `unhurried`, one with nothing to ride on
/// waits a little. Returns when such a one is due.
std::optional<int64_t> SendDrafts(Roster& roster, bool unhurried, int64_t now_ns, Effects& effects);

}  // namespace mirrorlab::server
