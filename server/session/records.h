#pragma once

#include "server/session/ledger.h"
#include "server/session/live_trial.h"

namespace mirrorlab::server {

inline constexpr int kMostRecordsInAMessage = 4096;

/// @throws std::invalid_argument naming what is wrong with a record that `client` sent about a trial.
void CheckRecord(const v1::Record& record, const store::Client& client, const LiveTrial& trial);

/// Adds a checked record to the rows to be stored. `late` applies to a sample.
void AddRecord(const v1::Record& record, int64_t sequence, bool late, Ledger::Rows& rows);

}  // namespace mirrorlab::server
