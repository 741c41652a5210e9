#pragma once

#include "clients/cli/remote/output.h"
#include "mirrorlab/v1/session_service.pb.h"

/// What the console's live page shows of an open session.
namespace mirrorlab::cli {

Json StationsAsJson(const v1::SessionSummary& session);
Json RunningAsJson(const v1::SessionSummary& session);

/// The running trials' times, and a row for each station.
void PrintStations(const v1::SessionSummary& session);

}  // namespace mirrorlab::cli
