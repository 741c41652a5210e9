#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace mirrorlab::formats {

/// A MATLAB value that was read. The file itself is a struct whose fields are its variables.
struct MatValue {
  /// A list is a cell array or a struct array. One with several rows and columns is a list of its rows.
  enum class Kind { kNumbers, kStruct, kList, kOther };
  Kind kind = Kind::kOther;
  std::string name;         ///< A field's; empty for an element of a list.
  std::string path;         ///< As in MATLAB: data.dyad(3).solo
  std::string description;  ///< Such as "3x6000 numbers".
  size_t rows = 0;
  size_t columns = 0;
  std::vector<double> numbers;  ///< Column after column.
  std::vector<MatValue> children;

  /// In any letter case. Null if there is none.
  [[nodiscard]] const MatValue* Field(std::string_view field) const;
  /// The value at a path within this one: as it is spelled, or else in any letter case. Null if there is none.
  [[nodiscard]] const MatValue* Find(std::string_view wanted) const;
};

/// Whether `inner` is the path `outer` or lies within it.
bool IsWithin(std::string_view inner, std::string_view outer);

/// A line for each value that has no others in it, with its path and description.
std::vector<std::string> ListContents(const MatValue& value);

}  // namespace mirrorlab::formats
