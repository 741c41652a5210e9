#pragma once

#include <cstdint>
#include <string_view>

namespace mirrorlab::formats {

/// Counts what reading a MAT file would take, and throws std::invalid_argument past a limit.
class MatBudget {
 public:
  /// `name` stands for the file in messages, and must outlive this.
  explicit MatBudget(std::string_view name) : name_(name) {}

  /// Sizes are doubles, since a product of dimensions can overflow any integer.
  void AddBytes(double bytes);
  void AddValue(int depth);

 private:
  std::string_view name_;
  double bytes_ = 0;
  int64_t values_ = 0;
};

/// Checks that a level 5 file is whole, consistent and within the limits. matio allocates whatever a file declares,
/// and can return an array that a damaged file only partly filled.
/// @throws std::invalid_argument
void CheckLevel5(std::string_view bytes, std::string_view name);

}  // namespace mirrorlab::formats
