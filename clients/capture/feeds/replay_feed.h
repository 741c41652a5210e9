#pragma once

#include "clients/capture/feeds/feed.h"
#include "common/formats/table.h"

namespace mirrorlab::capture {

/// A recording's value at a trial time, by linear interpolation. Empty where it has none: beside a lost sample,
/// inside a gap of over 250 ms, or past its end.
std::optional<double> ReplayedValue(const std::vector<double>& t_s, const std::vector<double>& values, int64_t t_ns);

/// Plays one column of a table in real time from each trial's start, at multiples of 10 ms of trial time.
/// @throws std::invalid_argument if the file cannot be read or it is unclear which column to play.
std::unique_ptr<Feed> ReplayFeed(const std::filesystem::path& file, const formats::TableOptions& options);

}  // namespace mirrorlab::capture
