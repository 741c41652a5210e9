#pragma once

#include "common/model/play.h"
#include "mirrorlab/v1/game.pb.h"

/// The model's types to and from the protocol's. FromWire does not validate settings; model::Validate does.
namespace mirrorlab::wire {

v1::Signature ToWire(const model::Signature& signature);
/// @throws std::invalid_argument if it is no signature.
model::Signature FromWire(const v1::Signature& signature);

enum class Signatures { kWithout, kWith };
v1::TrialSettings ToWire(const model::Game& game, Signatures signatures);
model::Game FromWire(const v1::TrialSettings& settings);

void ToWire(const model::Boundary& boundary, v1::Boundary& out);
/// @throws std::invalid_argument if its lists differ in length.
model::Boundary FromWire(const v1::Boundary& boundary);

}  // namespace mirrorlab::wire
