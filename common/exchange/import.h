#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "common/formats/table.h"

namespace mirrorlab::exchange {

struct ImportOptions {
  formats::TableOptions table;
  /// Pseudonyms, one for each player in order. Empty: made from the dyad's or the file's name.
  std::vector<std::string> participants;
  /// The pair that the trials belong to. For a file of numbered dyads, what their names start with.
  std::string dyad;
  /// Names a solo's signature in place of the file's name. Several are numbered after it.
  std::string name;
};

/// A trial or a signature that a file gave.
struct Imported {
  std::string name;
  std::string trial_id;  ///< Empty for a signature without positions.
  std::string kind;      ///< solo, joint or signature.
  std::string dyad;
  std::vector<std::string> participants;
  double duration_s = 0.0;
  std::string signature;  ///< Its name in the library, if it became one.
  bool added = false;     ///< False if the database had it already.
};

/// Stores the movement in tables and MAT files (see FilePart), all of it or none. The database is made if it is
/// missing. Importing the same again adds nothing. Warnings are logged.
/// @throws std::invalid_argument for bad input, std::runtime_error if the database cannot be written.
std::vector<Imported> Import(const std::filesystem::path& database, const std::vector<std::filesystem::path>& files,
                             const ImportOptions& options);

/// What a file holds, for a user to pick from: its items, and then all of a MAT file's arrays.
std::string DescribeFile(const std::filesystem::path& file, const formats::TableOptions& options);

}  // namespace mirrorlab::exchange
