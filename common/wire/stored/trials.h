#pragma once

#include "common/store/records.h"
#include "common/wire/game.h"
#include "mirrorlab/v1/signature_service.pb.h"
#include "mirrorlab/v1/trial_service.pb.h"

/// The store's types to and from the protocol's. An enumerator that is unknown or unspecified throws
/// std::invalid_argument.
namespace mirrorlab::wire {

v1::TrialStatus ToWire(store::TrialStatus status);
store::TrialStatus FromWire(v1::TrialStatus status);
v1::TrialKind ToWire(store::TrialKind kind);

v1::Script ScriptOf(const store::Trial& trial);
void SetScript(store::Trial& trial, v1::Script script);

v1::TrialSettings SettingsOf(const store::Trial& trial, Signatures signatures);
/// A trial with these settings and nothing else filled in.
store::Trial TrialWith(const v1::TrialSettings& settings);

v1::TrialSummary ToWire(const store::Trial& trial);
store::Trial FromWire(const v1::TrialSummary& summary);

v1::TrialFilter ToWire(const store::TrialFilter& filter);
store::TrialFilter FromWire(const v1::TrialFilter& filter);

v1::SignatureSummary ToWire(const store::NamedSignature& entry);

}  // namespace mirrorlab::wire
