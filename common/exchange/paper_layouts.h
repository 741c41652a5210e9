#pragma once

#include <vector>

#include "common/exchange/mat_series.h"

/// The layouts in the paper's section "Available data". It does not name the fields of dyads, players and trials, so
/// they are known by what they hold, and may be fields, struct arrays or cell arrays.
namespace mirrorlab::exchange {

/// HP-HP, where each player has `solo` and `JI`, or VP-VP, where each has trials with `t`, `x` and `sig`.
bool IsPaperDyad(const formats::MatValue& value);
/// @pre IsPaperDyad(dyad).
std::vector<Item> PaperDyadItems(const formats::MatValue& dyad, const std::string& label, const MatContext& context);

/// VP-HP: `JIposHP` and `JIposVP`, with `SigHP` and `SigVP`.
bool IsAvatarTrial(const formats::MatValue& value);
/// @pre IsAvatarTrial(value).
std::vector<Item> AvatarItems(const formats::MatValue& value, const std::string& label, const MatContext& context);

/// The last whole number in a name or path: 3 in "data.dyad(3).player". 0 if it has none.
int LastNumberIn(std::string_view path);

}  // namespace mirrorlab::exchange
