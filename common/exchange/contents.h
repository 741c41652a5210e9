#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "common/formats/table.h"

namespace mirrorlab::exchange {

/// One player's part in an item, in the file's unit. It has positions, velocities or both.
struct Track {
  std::vector<double> t_s;  ///< Strictly increasing, from the item's start.
  std::vector<double> x;
  std::vector<double> v;
  int player = 0;         ///< Its number in its dyad, where the file says.
  std::string signature;  ///< The name of the signature that drove it, where the file says.
};

/// A solo, a signature or a joint trial.
struct Item {
  std::string name;  ///< Fit for the signature library.
  std::string path;  ///< Where it is in a MAT file.
  std::string dyad;  ///< Where the file groups its items.
  int number = 0;    ///< Its place among its player's solos or its dyad's joint trials, where the file says.
  bool simulated = false;
  bool synthetic = false;
  std::vector<Track> tracks;
};

/// FILE, or FILE.mat:PART, where the part is a MATLAB path such as data.dyad(3), or an item's name or number from 1.
struct FilePart {
  explicit FilePart(const std::filesystem::path& argument);
  std::filesystem::path file;
  std::string part;
};

/// The movement in a table or a MAT file: at least one item. Warnings are logged. Where the file groups its items,
/// `dyad` names the group, or replaces the "dyad" in dyad1, dyad2 and so on.
/// @throws std::invalid_argument naming the file, the place and the cause.
std::vector<Item> ReadItems(const std::filesystem::path& argument, const formats::TableOptions& options,
                            const std::string& dyad = "");

/// A recording's columns as tracks. Velocities are kept where there is one for each position.
std::vector<Track> TracksOf(formats::Recording recording);

/// Letters, digits and underscores, with a hyphen for each run of anything else: "data-dyad-3" from "data.dyad(3)".
std::string NameFrom(std::string_view text);

}  // namespace mirrorlab::exchange
