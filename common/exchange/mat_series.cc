#include "common/exchange/mat_series.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "common/base/errors.h"
#include "common/formats/headings.h"
#include "common/formats/selection.h"
#include "common/formats/text.h"

namespace mirrorlab::exchange {
namespace {

// The signatures that the paper's authors published have no times. Their v is the slope of their x at this rate.
constexpr size_t kAuthorsSamples = 779;
constexpr double kAuthorsRateHz = 13;

size_t SeriesLength(const formats::MatValue& value) {
  return value.kind == formats::MatValue::Kind::kNumbers ? std::max(value.rows, value.columns) : 0;
}

/// The length of a struct's positions, or else of its velocities; 0 if it has neither.
size_t MovementLength(const formats::MatValue& value, const formats::TableOptions& options) {
  size_t velocities = 0;
  for (const formats::MatValue& field : value.children) {
    if (SeriesLength(field) < 2) continue;
    const formats::Quantity quantity = formats::ParseHeading(field.name).quantity;
    const bool picked = !options.columns.empty() && formats::Lower(options.columns[0]) == formats::Lower(field.name);
    if (picked || quantity == formats::Quantity::kPosition) return SeriesLength(field);
    if (quantity == formats::Quantity::kVelocity) velocities = SeriesLength(field);
  }
  return velocities;
}

/// A struct's series that are as long as its movement. A matrix x gives x1, x2 and so on.
std::vector<formats::Column> ColumnsIn(const formats::MatValue& value, const MatContext& context) {
  std::vector<formats::Column> columns;
  const size_t length = MovementLength(value, context.options);
  for (const formats::MatValue& field : value.children) {
    if (SeriesLength(field) < 2) continue;
    if (SeriesLength(field) != length) {
      const formats::Quantity quantity = formats::ParseHeading(field.name).quantity;
      if (quantity == formats::Quantity::kOther) continue;
      if (quantity == formats::Quantity::kTime && !context.options.rate_hz) {
        Refuse("{} has {} times for {} samples", context.Place(field), SeriesLength(field), length);
      }
      context.warnings.push_back(fmt::format("{} is not used: it has {} samples, and the movement has {}",
                                             context.Place(field), SeriesLength(field), length));
      continue;
    }
    std::vector<std::vector<double>> series = SeriesIn(field);
    for (size_t k = 0; k < series.size(); ++k) {
      columns.push_back({series.size() == 1 ? field.name : field.name + std::to_string(k + 1), std::move(series[k])});
    }
  }
  return columns;
}

void TidyTrack(Track& track, double origin_s, const std::string& place) {
  size_t kept = 0;
  for (size_t k = 0; k < track.t_s.size(); ++k) {
    const double t_s = track.t_s[k] - origin_s;
    if (!(std::abs(t_s) <= formats::kLongestSpanS)) Refuse("{}: sample {} has the time {}", place, k + 1, track.t_s[k]);
    if (kept > 0 && t_s < track.t_s[kept - 1]) Refuse("{}: time runs backwards at sample {}", place, k + 1);
    if (kept > 0 && t_s == track.t_s[kept - 1]) continue;
    for (std::vector<double>* values : {&track.x, &track.v}) {
      if (values->empty()) continue;
      if (std::isinf((*values)[k])) Refuse("{}: sample {} is infinite; write NaN for a lost sample", place, k + 1);
      (*values)[kept] = (*values)[k];
    }
    track.t_s[kept++] = t_s;
  }
  if (kept < 2) Refuse("{} has fewer than two samples at different times", place);
  for (std::vector<double>* values : {&track.t_s, &track.x, &track.v}) values->resize(std::min(kept, values->size()));
}

}  // namespace

std::string MatContext::Place(const formats::MatValue& value) const {
  return source.file.string() + (value.path.empty() ? "" : ":") + value.path;
}

std::vector<std::vector<double>> SeriesIn(const formats::MatValue& value) {
  std::vector<std::vector<double>> all;
  if (value.kind == formats::MatValue::Kind::kList) {
    for (const formats::MatValue& element : value.children) {
      for (std::vector<double>& series : SeriesIn(element)) all.push_back(std::move(series));
    }
  } else if (value.kind == formats::MatValue::Kind::kNumbers) {
    const bool in_rows = value.columns > value.rows;
    all.assign(std::min(value.rows, value.columns), std::vector<double>(SeriesLength(value)));
    for (size_t column = 0; column < value.columns; ++column) {
      for (size_t row = 0; row < value.rows; ++row) {
        (in_rows ? all[row][column] : all[column][row]) = value.numbers[column * value.rows + row];
      }
    }
  }
  return all;
}

std::vector<double> EvenTimes(size_t count, double rate_hz) {
  std::vector<double> t_s(count);
  for (size_t k = 0; k < count; ++k) t_s[k] = static_cast<double>(k) / rate_hz;
  return t_s;
}

void Tidy(std::span<Track> tracks, const std::string& place) {
  double origin_s = std::numeric_limits<double>::max();
  for (const Track& track : tracks) {
    const size_t values = std::max(track.x.size(), track.v.size());
    if (values != track.t_s.size()) Refuse("{} has {} times for {} samples", place, track.t_s.size(), values);
    if (values > 0 && std::isfinite(track.t_s[0])) origin_s = std::min(origin_s, track.t_s[0]);
  }
  for (Track& track : tracks) TidyTrack(track, origin_s, place);
}

bool HoldsMovement(const formats::MatValue& value, const formats::TableOptions& options) {
  return value.kind == formats::MatValue::Kind::kStruct && MovementLength(value, options) > 0;
}

std::vector<Track> TracksIn(const formats::MatValue& value, const MatContext& context) {
  const std::string place = context.Place(value);
  formats::Layout layout;
  std::vector<formats::Column> columns = ColumnsIn(value, context);
  for (const formats::Column& column : columns) layout.names.push_back(column.name);
  for (std::vector<double>& series : SeriesIn(value)) columns.push_back({"", std::move(series)});
  layout.width = columns.size();
  const size_t length = columns.at(0).values.size();

  formats::TableOptions options = context.options;
  const bool as_the_authors =
      length == kAuthorsSamples && columns.size() == 2 && value.Field("x") != nullptr && value.Field("v") != nullptr;
  if (as_the_authors && !options.rate_hz) {
    options.rate_hz = kAuthorsRateHz;
    context.warnings.push_back(
        fmt::format("{} has no times: taking the {} Hz of the paper's signatures; --rate sets another",
                    context.source.file.string(), kAuthorsRateHz));
  }
  const formats::Selection selection = formats::SelectColumns(layout, place, options);
  context.warnings.insert(context.warnings.end(), selection.warnings.begin(), selection.warnings.end());
  formats::Recording recording{.t_s = selection.time ? columns[*selection.time].values
                                                     : EvenTimes(length, options.rate_hz.value_or(1))};
  for (double& time : recording.t_s) time /= selection.time_units_per_s;
  for (const size_t column : selection.positions) recording.positions.push_back(columns[column]);
  for (const size_t column : selection.velocities) recording.velocities.push_back(columns[column]);
  std::vector<Track> tracks = TracksOf(std::move(recording));
  Tidy(tracks, place);
  return tracks;
}

}  // namespace mirrorlab::exchange
