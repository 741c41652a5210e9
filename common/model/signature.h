#pragma once

#include <vector>

namespace mirrorlab::model {

/// sigma(t): a person's solo velocity trace, in tracks per second.
class Signature {
 public:
  /// Times are counted from the first one.
  /// @throws std::invalid_argument unless there are two or more finite samples, at increasing times.
  Signature(std::vector<double> t_s, std::vector<double> v_per_s);

  /// Linear interpolation. Past its end the trace plays backwards with its sign reversed, and so on.
  [[nodiscard]] double At(double t_s) const;

  [[nodiscard]] const std::vector<double>& t_s() const { return t_s_; }
  [[nodiscard]] const std::vector<double>& v_per_s() const { return v_per_s_; }
  [[nodiscard]] double duration_s() const { return t_s_.back(); }

 private:
  std::vector<double> t_s_;
  std::vector<double> v_per_s_;
  double laps_per_s_ = 0.0;
  double samples_per_s_ = 0.0;
};

}  // namespace mirrorlab::model
