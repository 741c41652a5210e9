#pragma once

#include <span>
#include <string>
#include <vector>

#include "common/exchange/contents.h"
#include "common/formats/mat/value.h"
#include "common/formats/table.h"

namespace mirrorlab::exchange {

/// What turning a MAT file's values into tracks needs to know. What it refers to must outlive it.
struct MatContext {
  const FilePart& source;
  const formats::TableOptions& options;
  const std::string& dyad;  ///< The name of the file's dyad, or what the names of its numbered dyads start with.
  std::vector<std::string>& warnings;

  /// FILE:PATH, for messages.
  [[nodiscard]] std::string Place(const formats::MatValue& value) const;
};

/// The series in a vector, a matrix or a cell array of vectors. Time runs along a matrix's longer side.
std::vector<std::vector<double>> SeriesIn(const formats::MatValue& value);

std::vector<double> EvenTimes(size_t count, double rate_hz);

/// Starts an item's tracks at time 0 together, and keeps the first sample of those with one stamp.
/// @throws std::invalid_argument for times that run backwards, infinite values, or lengths that differ.
void Tidy(std::span<Track> tracks, const std::string& place);

/// Whether a struct has a series that is named as a position or a velocity, or that --column names.
bool HoldsMovement(const formats::MatValue& value, const formats::TableOptions& options);

/// Reads a struct of series as a table with a header, and a matrix as one without.
std::vector<Track> TracksIn(const formats::MatValue& value, const MatContext& context);

}  // namespace mirrorlab::exchange
