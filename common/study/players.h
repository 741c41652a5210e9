#pragma once

#include <map>
#include <string>
#include <string_view>

#include "common/model/game.h"
#include "common/study/settings.h"
#include "mirrorlab/v1/game.pb.h"

/// A condition's virtual players, which sit after its humans. Each function throws LineError.
namespace mirrorlab::study {

/// Adds `count` of them and sets the period. Their signatures are stand-ins, so that the game can be validated.
void AddVirtualSeats(const Settings& settings, int count, std::string_view default_preset, model::Game& game);

/// Gives each virtual player of the trial a signature's name or a choice, and notes the line of each name.
void AssignSignatures(const Settings& settings, v1::TrialSettings& trial, std::map<std::string, size_t>& lines);

}  // namespace mirrorlab::study
