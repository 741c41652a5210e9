#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "common/exchange/contents.h"
#include "common/formats/table.h"
#include "common/model/sample.h"
#include "common/model/signature.h"

/// Users' files as the model's inputs. A `file` is a table, a MAT file, or FILE.mat:PART (see FilePart). Warnings are
/// logged, and bad input throws std::invalid_argument naming the file and the cause.
namespace mirrorlab::exchange {

/// formats::ReadTable, for MAT files too.
formats::Recording ReadRecording(const std::filesystem::path& file, const formats::TableOptions& options = {});

/// One of the position columns, counted from 0, as fractions of a track of length `range`. NaN is a lost sample.
std::vector<model::Sample> ToSamples(const formats::Recording& recording, size_t column, double range);

struct FileSignature {
  std::string name;  ///< From the file's name, and its place in a MAT file.
  model::Signature signature;
  bool synthetic = false;
};

/// Every signature in a file: one in a table, and one for each solo in a MAT file. A signature is a `v` column as it
/// stands, divided by the range, or else the velocity of the positions.
std::vector<FileSignature> ReadSignatures(const std::filesystem::path& file, const formats::TableOptions& options = {});

/// The signature in a file that has one.
FileSignature ReadNamedSignature(const std::filesystem::path& file, const formats::TableOptions& options = {});
model::Signature ReadSignature(const std::filesystem::path& file, const formats::TableOptions& options = {});

/// Whether a file exists, with or without a part after its name.
bool NamesFile(const std::filesystem::path& file);

/// Writes t,v as CSV, whole or not at all; "-" is standard output.
void WriteSignature(const model::Signature& signature, const std::filesystem::path& out);

model::Signature SignatureOf(const Track& solo, double range);

/// Calls `visit` with each sample and its value in the file. Stamps that round to one nanosecond count as one.
void ForEachSample(const std::vector<double>& t_s, const std::vector<double>& values, double range,
                   const std::function<void(const model::Sample&, double raw)>& visit);

}  // namespace mirrorlab::exchange
