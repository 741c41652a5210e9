#pragma once

#include "common/formats/csv_writer.h"
#include "common/formats/mat/writer.h"
#include "common/trials/analyzer.h"

/// A group's synchrony as tidy tables, which may hold several trials, and for MATLAB. docs/synchrony.md has the
/// columns.
namespace mirrorlab::exchange {

/// A row for each ordered pair of seats.
void WritePairsHeader(formats::CsvWriter& csv);
void WritePairsRows(const trials::AnalyzedTrial& analyzed, formats::CsvWriter& csv);

/// A row for each 10 ms.
void WriteSynchronyHeader(formats::CsvWriter& csv);
void WriteSynchronyRows(const trials::AnalyzedTrial& analyzed, formats::CsvWriter& csv);

/// The same of one stored trial, like those of trial_tables.h. `seat` is not used.
std::string WritePairs(store::Reader& reader, const store::Trial& trial, int seat, formats::CsvWriter& csv);
std::string WriteSynchrony(store::Reader& reader, const store::Trial& trial, int seat, formats::CsvWriter& csv);

/// A struct, with NaN for what has no value.
formats::MatArray GroupStruct(const analysis::Group& group);

}  // namespace mirrorlab::exchange
