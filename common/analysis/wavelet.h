#pragma once

#include <array>
#include <map>
#include <vector>

#include "common/analysis/series.h"
#include "common/analysis/smooth_curve.h"

/// The Morlet transform of two players, after Grinsted, Moore and Jevrejeva (2004). A wavelet of scale s passes only
/// frequencies near 6/s, so each scale is computed at a few nodes per s instead of at every sample.
namespace mirrorlab::analysis {

/// Smoothing across scales: the weights of the rows from four below a scale to four above.
inline constexpr int kScaleReach = 4;
inline constexpr std::array<double, 9> kScaleWeights{0.6 / 8.2, 1 / 8.2, 1 / 8.2, 1 / 8.2,  1 / 8.2,
                                                     1 / 8.2,   1 / 8.2, 1 / 8.2, 0.6 / 8.2};

/// s_j = 2 dt 2^(j/12), and its Fourier period.
double ScaleS(int scale);
double PeriodS(int scale);

/// The first scale with at least this period.
int FirstScaleOf(double period_s);

/// The cone of influence: a period within this time of an end is affected by that end.
double EdgeTimeS(double period_s);

class WaveletPair {
 public:
  /// It serves the scales from `first_scale` on. @pre Both are on one grid, of ten samples or more.
  WaveletPair(const Series& first, const Series& second, int first_scale);

  /// Scales are numbered from 0 to this.
  [[nodiscard]] int last_scale() const;

  /// W1 and W2 at the nodes of one scale.
  struct Row {
    int scale;
    size_t stride;
    std::vector<Complex> first;
    std::vector<Complex> second;
  };
  [[nodiscard]] Row Transform(int scale) const;

  /// W1 conj(W2) / s, smoothed in time.
  SmoothCurve Cross(const Row& row);
  /// |W1|^2 / s and |W2|^2 / s, smoothed in time, as the real and the imaginary part.
  SmoothCurve Powers(const Row& row);

  /// The share of both players' power that lies between two frequencies, no faster than the first scale.
  [[nodiscard]] double PowerShare(double low_hz, double high_hz) const;

 private:
  template <typename Product>
  SmoothCurve Smoothed(const Row& row, Product product);

  size_t count_;
  size_t padded_;
  double energy_ = 0.0;
  std::vector<Complex> spectrum_;                      // The slow bins of x1 + i x2.
  std::map<size_t, std::vector<double>> sum_weights_;  // By stride.
};

}  // namespace mirrorlab::analysis
