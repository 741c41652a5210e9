#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "common/formats/atomic_file.h"

namespace mirrorlab::formats {

/// A MATLAB value to write.
class MatArray {
 public:
  using Fields = std::vector<std::pair<std::string, MatArray>>;

  static MatArray Number(double value);
  /// @pre The columns are equally long.
  static MatArray Matrix(std::span<const std::vector<double>> columns);
  static MatArray Column(const std::vector<double>& values) { return Matrix({&values, 1}); }
  static MatArray Text(std::string_view utf8);
  /// A character that MATLAB allows in no field's name becomes an underscore.
  static MatArray Struct(const Fields& fields) { return Structs({&fields, 1}); }
  /// @pre There is an element, and all have the same fields in the same order.
  static MatArray Structs(std::span<const Fields> elements);

 private:
  friend class MatWriter;
  MatArray(unsigned array_class, size_t rows, size_t columns);
  /// The element's tag, class, dimensions and name, which its content follows.
  [[nodiscard]] std::string Head(std::string_view name) const;

  std::string shape_;
  std::string content_;
};

/// Writes a level 5 file, a variable at a time. It does not use matio, which needs a file to seek in and does not
/// report a write that failed.
class MatWriter {
 public:
  /// `file` must outlive the writer.
  explicit MatWriter(AtomicFile& file);

  /// @throws std::invalid_argument past the format's limit of 2 GiB for a variable.
  void Add(std::string_view name, const MatArray& value);

 private:
  AtomicFile& file_;
};

}  // namespace mirrorlab::formats
