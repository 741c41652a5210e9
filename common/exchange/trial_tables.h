#pragma once

#include <functional>
#include <string>

#include "common/formats/csv_writer.h"
#include "common/store/reader.h"

/// A stored trial as tables. Those that return text return why the trial has no such table, or nothing.
namespace mirrorlab::exchange {

/// A virtual player's law; else "recording" in a simulated trial, where nobody was present, and "human" in others.
std::string PlayerLabel(const store::Trial& trial, size_t index);

/// The stored boundaries. Without a virtual player: the same estimates of the humans, every 10 ms, and NaN while lost.
void ForEachState(store::Reader& reader, const store::Trial& trial,
                  const std::function<void(double t_s, const std::vector<model::SeatState>&)>& visit);

std::string WriteStates(store::Reader& reader, const store::Trial& trial, int seat, formats::CsvWriter& csv);
std::string WriteSamples(store::Reader& reader, const store::Trial& trial, int seat, formats::CsvWriter& csv);
std::string WriteFrames(store::Reader& reader, const store::Trial& trial, int seat, formats::CsvWriter& csv);

/// The index of a folder of such tables has a row for each seat of each trial.
void WriteIndexHeader(formats::CsvWriter& csv);
void WriteIndexRows(const store::Trial& trial, const std::string& file, formats::CsvWriter& csv);

}  // namespace mirrorlab::exchange
