#pragma once

#include <algorithm>
#include <cmath>
#include <iterator>

#include "common/model/fast_path.h"

namespace mirrorlab::model {

/// The fast path's inner loops, on vectors of kLanes doubles. All of it is inlined into one function for each
/// instruction set (fast_path.cc), and compiled there for that set.
template <int kLanes, int kNodes>
struct FastKernel {
  using Outcome = FastPath::Outcome;
  using Response = LinearResponse;

  /// The iteration stops once (the changes still to come in v, as a geometric series) < this,
  static constexpr double kIterationTolerance = 1e-10;
  /// and (the last change) < this, since the ratio of the first two changes can be far below that of later ones.
  static constexpr double kLargestLastChange = 2e-7;
  /// A step's end is accepted if (tail of v) (tail of v + tail of the linear response) <= this. The defect of Gauss
  /// collocation is orthogonal to all polynomials of lower degree, so the error at the end is a product of two tails.
  static constexpr double kEndTolerance = 2e-9;
  /// The inside of a step is accepted if also (tail of v) <= this.
  static constexpr double kInsideTolerance = 1e-7;
  static constexpr int kMostIterations = 100;
  static constexpr int kRows = Response::kFields * kNodes;

  template <int kWidth>
  struct Lanes {
    // A `using` alias would lose the attribute in GCC.
    typedef double Type __attribute__((vector_size(8 * kWidth), may_alias));
  };
  using Vector = typename Lanes<kLanes>::Type;

  [[gnu::always_inline]] static Vector& At(double* values) { return *reinterpret_cast<Vector*>(values); }
  [[gnu::always_inline]] static const Vector& At(const double* values) {
    return *reinterpret_cast<const Vector*>(values);
  }

  template <int kWidth = kLanes>
  [[gnu::always_inline]] static double Sum(const typename Lanes<kWidth>::Type& vector) {
    if constexpr (kWidth == 8) {
      return Sum<4>(__builtin_shufflevector(vector, vector, 0, 1, 2, 3) +
                    __builtin_shufflevector(vector, vector, 4, 5, 6, 7));
    } else if constexpr (kWidth == 4) {
      return Sum<2>(__builtin_shufflevector(vector, vector, 0, 1) + __builtin_shufflevector(vector, vector, 2, 3));
    } else {
      return vector[0] + vector[1];
    }
  }

  /// out = matrix * in (+ base, unless null), for a column-major matrix.
  template <int kHeight, int kColumns>
  [[gnu::always_inline]] static void Multiply(const double* matrix, const double* in, const double* base, double* out) {
    constexpr int kWidth = std::min(kLanes, kHeight);
    using Part = typename Lanes<kWidth>::Type;
    constexpr int kStride = kHeight / kWidth;
    constexpr int kParts = std::min(kStride, 12);  // As many sums as fit in the registers.
    // Short columns are summed in several chains, or each multiply-add would wait for the one before.
    constexpr int kChains = kColumns % 4 == 0 ? std::min(12 / kParts, 4) : 1;
    for (int first = 0; first < kStride; first += kParts) {
      Part sums[kChains][kParts];
#pragma GCC unroll 12
      for (int i = 0; i < kChains * kParts; ++i) {
        sums[i / kParts][i % kParts] =
            base != nullptr && i < kParts ? reinterpret_cast<const Part*>(base)[first + i] : Part{};
      }
      const Part* column = reinterpret_cast<const Part*>(matrix) + first;
#pragma GCC unroll 6
      for (int j = 0; j < kColumns; j += kChains, column += kChains * kStride) {
#pragma GCC unroll 12
        for (int i = 0; i < kChains * kParts; ++i) {
          sums[i / kParts][i % kParts] += column[i / kParts * kStride + i % kParts] * in[j + i / kParts];
        }
      }
#pragma GCC unroll 12
      for (int i = 0; i < kParts; ++i) {
        if constexpr (kChains == 4) {
          sums[0][i] += sums[2][i];
          sums[1][i] += sums[3][i];
        }
        if constexpr (kChains > 1) sums[0][i] += sums[1][i];
        reinterpret_cast<Part*>(out)[first + i] = sums[0][i];
      }
    }
  }

  [[gnu::always_inline]] static void ListInputs(const OptimalPlayer& player, const StepInput& input, double* list) {
    list[Response::kStartX] = input.start.x;
    list[Response::kStartV] = input.start.v_per_s;
    list[Response::kTarget] = input.r_end;
    list[Response::kPullStart] = player.theta_sigma * input.sigma_start_per_s + player.theta_v * input.r_v_per_s;
    list[Response::kPullEnd] = player.theta_sigma * input.sigma_end_per_s + player.theta_v * input.r_v_per_s;
  }

  /// The cubic terms of v', p' and u'. Also copies v, which the caller is about to replace.
  [[gnu::always_inline]] static void CubicTerms(const OptimalPlayer& player, const double* solution, double* terms,
                                                double* old_v) {
#pragma GCC unroll 8
    for (int i = 0; i < kNodes; i += kLanes) {
      const Vector x = At(solution + i);
      const Vector v = At(solution + kNodes + i);
      const Vector u = At(solution + 2 * kNodes + i);
      const Vector alpha_v2 = player.alpha * v * v;
      const Vector beta_x = player.beta * x;
      At(terms + i) = -(alpha_v2 + beta_x * x) * v;
      At(terms + kNodes + i) = (-2.0 * v) * beta_x * u;
      At(terms + 2 * kNodes + i) = (3.0 * alpha_v2 + beta_x * x) * u;
      At(old_v + i) = v;
    }
    // Broadcasts from memory are cheaper than the shuffles that the compiler would use on these registers.
    asm("" : : "r"(terms) : "memory");
  }

  [[gnu::always_inline]] static void AddSquaredChange(const double* solution, const double* old_v, Vector& sum) {
#pragma GCC unroll 8
    for (int i = 0; i < kNodes; i += kLanes) {
      const Vector change = At(solution + kNodes + i) - At(old_v + i);
      sum += change * change;
    }
  }

  /// With ratio q = change/previous, what is still to come is change q/(1 - q).
  [[gnu::always_inline]] static bool Settled(double change, double previous) {
    return change < 1e-13 ||
           (change < kLargestLastChange && change * change < kIterationTolerance * (previous - change));
  }

  /// Writes a player's end state, and says whether the nodes were enough. NaN says no.
  [[gnu::always_inline]] static bool Finish(const FastPath& path, const double* solution, Motion start, Need need,
                                            Motion& end) {
    alignas(64) double summary[4];
    const double* from_start = path.summary_.data() + 4 * kNodes;
    Multiply<4, kNodes>(path.summary_.data(), solution + kNodes, nullptr, summary);
    end = {start.x + summary[0], summary[1] + from_start[1] * start.v_per_s};
    const double tail = std::abs(summary[2] + from_start[2] * start.v_per_s) + std::abs(summary[3]);
    return tail * (tail + path.response_tail_) <= kEndTolerance && (need == Need::kEnd || tail <= kInsideTolerance);
  }

  template <int kPlayers>
  [[gnu::always_inline]] static Outcome SolveTogether(FastPath& path, const StepInput* inputs, Need need,
                                                      Motion* ends) {
    constexpr int kAllRows = kRows * kPlayers;
    const OptimalPlayer* players = path.problem_.players.data();
    const Response& response = path.responses_.front();
    double* solution = path.solution_.data();
    double list[Response::kInputs * kPlayers];
    alignas(64) double linear[kAllRows];
    alignas(64) double terms[kAllRows];
    alignas(64) double old_v[kNodes * kPlayers];

    for (int k = 0; k < kPlayers; ++k) ListInputs(players[k], inputs[k], list + Response::kInputs * k);
    Multiply<kAllRows, Response::kInputs * kPlayers>(response.to_inputs.data(), list, nullptr, linear);
    const double* latest = linear;
    double previous = 0.0;
    for (int iteration = 1;; ++iteration, latest = solution) {
      for (int k = 0; k < kPlayers; ++k) {
        CubicTerms(players[k], latest + kRows * k, terms + kRows * k, old_v + kNodes * k);
      }
      Multiply<kAllRows, kAllRows>(response.to_forcing.data(), terms, linear, solution);
      path.work_ += kAllRows * kAllRows;
      Vector squares{};
      for (int k = 0; k < kPlayers; ++k) AddSquaredChange(solution + kRows * k, old_v + kNodes * k, squares);
      const double change = std::sqrt(Sum(squares));
      if (Settled(change, previous)) break;
      if (iteration == kMostIterations || (iteration > 3 && !(change < previous))) return Outcome::kDiverged;
      previous = change;
    }
    bool resolved = true;
    for (int k = 0; k < kPlayers; ++k) resolved &= Finish(path, solution + kRows * k, inputs[k].start, need, ends[k]);
    return resolved ? Outcome::kSolved : Outcome::kTooFewNodes;
  }

  /// Solves player k against its neighbours' latest motion. Says whether its nodes were enough.
  [[gnu::always_inline]] static bool Update(FastPath& path, int k, Motion start, Need need, Motion* ends,
                                            Vector& squares) {
    const OptimalPlayer& player = path.problem_.players[k];
    const Response& response = path.responses_[path.response_of_player_[k]];
    double* solution = path.solution_.data() + kRows * k;
    alignas(64) double terms[kRows];
    alignas(64) double base[kRows];
    alignas(64) double old_v[kNodes];

    double r_end = 0.0;
    Vector r_v[kNodes / kLanes] = {};
    for (const Link& link : path.problem_.links[k]) {
      r_end += link.share * ends[link.player].x;
      const double* v = path.solution_.data() + kRows * link.player + kNodes;
#pragma GCC unroll 8
      for (int i = 0; i < kNodes / kLanes; ++i) r_v[i] += link.share * At(v + i * kLanes);
    }
    CubicTerms(player, solution, terms, old_v);
    for (int i = 0; i < kNodes / kLanes; ++i)
      At(terms + 2 * kNodes + i * kLanes) -= player.theta_v / player.eta * r_v[i];
    Multiply<kRows, 1>(response.to_inputs.data() + kRows * Response::kTarget, &r_end, path.linear_.data() + kRows * k,
                       base);
    Multiply<kRows, kRows>(response.to_forcing.data(), terms, base, solution);
    path.work_ += kRows * kRows + 4 * kNodes * std::ssize(path.problem_.links[k]);
    AddSquaredChange(solution, old_v, squares);
    return Finish(path, solution, start, need, ends[k]);
  }

  /// Gauss-Seidel sweeps over the players. A sweep costs one product a player and one sum a link.
  [[gnu::always_inline]] static Outcome SolveGroup(FastPath& path, const StepInput* inputs, Need need, Motion* ends) {
    const int count = static_cast<int>(path.problem_.players.size());
    for (int k = 0; k < count; ++k) {
      double list[Response::kInputs];
      ListInputs(path.problem_.players[k], inputs[k], list);
      Multiply<kRows, Response::kInputs>(path.responses_[path.response_of_player_[k]].to_inputs.data(), list, nullptr,
                                         path.linear_.data() + kRows * k);
      ends[k] = inputs[k].start;
      double* guess = path.solution_.data() + kRows * k;
      std::fill_n(guess, kNodes, ends[k].x);
      std::fill_n(guess + kNodes, kNodes, ends[k].v_per_s);
      std::fill_n(guess + 2 * kNodes, kNodes, 0.0);
    }
    double previous = 0.0;
    for (int sweep = 1;; ++sweep) {
      Vector squares{};
      bool resolved = true;
      for (int k = 0; k < count; ++k) resolved &= Update(path, k, inputs[k].start, need, ends, squares);
      const double change = std::sqrt(Sum(squares));
      // The first sweeps measure the guess, not the rate of convergence.
      if (sweep > 2 && Settled(change, previous)) return resolved ? Outcome::kSolved : Outcome::kTooFewNodes;
      if (sweep == kMostIterations || (sweep > 5 && !(change < previous))) return Outcome::kDiverged;
      previous = change;
    }
  }

  /// kPlayers is 0 for a group.
  template <int kPlayers>
  [[gnu::always_inline]] static Outcome Solve(FastPath& path, const StepInput* inputs, Need need, Motion* ends) {
    if constexpr (kPlayers == 0) {
      return SolveGroup(path, inputs, need, ends);
    } else {
      return SolveTogether<kPlayers>(path, inputs, need, ends);
    }
  }
};

}  // namespace mirrorlab::model
