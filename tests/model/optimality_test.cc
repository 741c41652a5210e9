// Checks that use the cost and the dynamics alone, and none of the solver's costates or collocation.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <boost/numeric/odeint/integrate/integrate_adaptive.hpp>
#include <boost/numeric/odeint/stepper/generation.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta_dopri5.hpp>
#include <complex>
#include <functional>
#include <numbers>

#include "common/model/optimal_law.h"
#include "tests/model/fixtures.h"

namespace mirrorlab::model {
namespace {

/// One player's own problem in a solved step, with everyone else's motion as given.
class OwnProblem {
 public:
  OwnProblem(Play& play, int seat)
      : play_(play),
        seat_(seat),
        settings_(play.game().seats[seat]),
        player_(ReadOptimalPlayer(settings_.player.value_or(Player{}))),
        period_s_(ToSeconds(play.game().period_ns)) {}

  /// x, v and the cost at the step's end, under the solver's u plus `extra_u`, which takes the fraction of the step.
  std::array<double, 3> Integrate(const std::function<double(double)>& extra_u) {
    namespace odeint = boost::numeric::odeint;
    using State = std::array<double, 3>;
    State state{play_.boundary().seats[seat_].x, play_.boundary().seats[seat_].v_per_s, 0.0};
    const auto slopes = [&](const State& now, State& slope, double t_s) {
      const double u = SolversU(t_s) + extra_u(t_s / period_s_);
      slope = {now[1], u + Drift(now[0], now[1]),
               (player_.theta_sigma * std::pow(now[1] - settings_.signature->At(t_s), 2) +
                player_.theta_v * std::pow(now[1] - Seen(t_s).v_per_s, 2) + player_.eta * u * u) /
                   2};
    };
    odeint::integrate_adaptive(odeint::make_controlled<odeint::runge_kutta_dopri5<State>>(1e-10, 1e-10), slopes, state,
                               0.0, period_s_, period_s_ / 1000);
    state[2] += player_.theta_p / 2 * std::pow(state[0] - Seen(period_s_).x, 2);
    return state;
  }

 private:
  [[nodiscard]] double Drift(double x, double v) const {
    return -(player_.alpha * v * v + player_.beta * x * x - player_.gamma) * v - player_.omega_squared * x;
  }

  double SolversU(double t_s) {
    const double h_s = 1e-6 * period_s_;
    t_s = std::clamp(t_s, h_s, period_s_ - h_s);
    const SeatState now = play_.Within(seat_, t_s);
    return (play_.Within(seat_, t_s + h_s).v_per_s - play_.Within(seat_, t_s - h_s).v_per_s) / (2 * h_s) -
           Drift(now.x, now.v_per_s);
  }

  SeatState Seen(double t_s) {
    SeatState mean;
    for (const int other : settings_.sees) {
      const SeatState state = play_.Within(other, t_s);
      mean.x += state.x / static_cast<double>(settings_.sees.size());
      mean.v_per_s += state.v_per_s / static_cast<double>(settings_.sees.size());
    }
    return mean;
  }

  Play& play_;
  int seat_;
  const Seat& settings_;
  OptimalPlayer player_;
  double period_s_;
};

/// `sees` has a list for each seat, and the first `humans` seats are humans.
void ExpectNoPlayerCanDoBetter(const std::vector<std::vector<int>>& sees, int humans, unsigned seeds) {
  for (unsigned seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE(testing::Message() << "seed " << seed);
    Dice dice(seed);
    const int64_t period_ns = ToNanoseconds(dice.Magnitude(0.004, 0.1));
    const double period_s = ToSeconds(period_ns);
    Game game{period_ns, period_ns, {}};
    Boundary start;
    for (int i = 0; i < std::ssize(sees); ++i) {
      game.seats.push_back(i < humans ? Seat{} : Seat{dice.SomePlayer(1e-6), dice.SomeSignature(period_s), sees[i]});
      start.seats.push_back({dice.Between(-1.1, 1.1), dice.Between(-2, 2)});
    }
    Play play(game);
    play.Resume(start);
    for (int seat = humans; seat < std::ssize(sees); ++seat) {
      OwnProblem own(play, seat);
      const auto [x, v, cost] = own.Integrate([](double) { return 0.0; });
      // u comes from differences of v, which limits the agreement.
      EXPECT_NEAR(x, play.Within(seat, period_s).x, 1e-6);
      EXPECT_NEAR(v, play.Within(seat, period_s).v_per_s, 1e-5);
      const double waves = dice.Between(0, 2);
      const double phase = dice.Between(0, 1);
      for (const double nudge_in_v : {-0.01, 0.01}) {
        const auto nudge = [&](double s) {
          return nudge_in_v / period_s * std::sin(2 * std::numbers::pi * (waves * s + phase));
        };
        EXPECT_GT(own.Integrate(nudge)[2], cost) << "seat " << seat;
      }
    }
  }
}

TEST(OptimalityTest, PerturbingUNeverLowersTheCostAgainstAHuman) { ExpectNoPlayerCanDoBetter({{}, {0}}, 1, 60); }
TEST(OptimalityTest, NorForEitherOfTwoVirtualPlayers) { ExpectNoPlayerCanDoBetter({{1}, {0}}, 0, 20); }
TEST(OptimalityTest, NorOnAPathOfThree) { ExpectNoPlayerCanDoBetter(Topology("path", 3), 0, 8); }
TEST(OptimalityTest, NorInADirectedGroupWithHumans) {
  ExpectNoPlayerCanDoBetter({{}, {}, {0, 3}, {4}, {1, 2, 3}, {0, 1, 4}, {1}}, 2, 6);
}

using Complex = std::complex<long double>;

/// Solves four equations, whose right sides are the last column.
std::array<Complex, 4> Eliminate(std::array<std::array<Complex, 5>, 4> rows) {
  for (int j = 0; j < 4; ++j) {
    std::swap(rows[j], *std::max_element(rows.begin() + j, rows.end(), [&](const auto& a, const auto& b) {
                return std::abs(a[j]) < std::abs(b[j]);
              }));
    for (int i = 0; i < 4; ++i) {
      const Complex factor = i == j ? Complex{} : rows[i][j] / rows[j][j];
      for (int k = 0; k < 5; ++k) rows[i][k] -= factor * rows[j][k];
    }
  }
  return {rows[0][4] / rows[0][0], rows[1][4] / rows[1][1], rows[2][4] / rows[2][2], rows[3][4] / rows[3][3]};
}

// With u = x'' + a x' + b x, theta = theta_sigma + theta_v and pull = theta_sigma sigma + theta_v r_v, the
// Euler-Lagrange equation is eta (u'' - a u' + b u) - theta x'' + pull' = 0: a constant plus four exponentials.
// At the end u = 0 and theta_p (x - r) + theta x' - pull - eta u' = 0.
TEST(OptimalityTest, LinearEndEffectorMatchesItsClosedForm) {
  for (unsigned seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(testing::Message() << "seed " << seed);
    Dice dice(seed);
    const int64_t period_ns = ToNanoseconds(dice.Magnitude(0.004, 0.2));
    const double period_s = ToSeconds(period_ns);
    const auto [theta_p, theta_sigma, theta_v] = dice.SomeWeights();
    const double eta = dice.Magnitude(1e-7, 1e-1);
    const double a = dice.Between(-2, 10);
    const double b = dice.Between(2, 40);
    Player player = PaperPlayer({theta_p, theta_sigma, theta_v});
    player.parameters["eta"] = eta;
    SetLinear(player, {a, b});
    const auto sigma = dice.SomeSignature(period_s);
    const SeatState human{dice.Between(-1, 1), dice.Between(-2, 2)};
    const SeatState start{dice.Between(-1, 1), dice.Between(-2, 2)};

    using Real = long double;
    const Real theta = theta_sigma + theta_v;
    const Real pull_end = theta_sigma * sigma->At(period_s) + theta_v * human.v_per_s;
    const Real constant = -theta_sigma * Real{sigma->At(period_s) - sigma->At(0)} / period_s / (Real{eta} * b * b);
    const Real half = (Real{a} * a - 2 * b + theta / eta) / 2;  // rate^4 - 2 half rate^2 + b^2 = 0
    const Complex fast = std::sqrt(half + std::sqrt(Complex{half * half - Real{b} * b}));
    const std::array rates{fast, -fast, Real{b} / fast, -Real{b} / fast};
    const auto mode = [&](int j, Real t_s) {
      return std::exp(rates[j] * (rates[j].real() > 0 ? t_s - period_s : t_s));
    };
    std::array<std::array<Complex, 5>, 4> rows{};
    for (int j = 0; j < 4; ++j) {
      const Complex u = rates[j] * rates[j] + Real{a} * rates[j] + Real{b};
      rows[0][j] = mode(j, 0);
      rows[1][j] = rates[j] * mode(j, 0);
      rows[2][j] = u * mode(j, period_s);
      rows[3][j] = (Real{theta_p} + theta * rates[j] - Real{eta} * rates[j] * u) * mode(j, period_s);
    }
    rows[0][4] = start.x - constant;
    rows[1][4] = start.v_per_s;
    rows[2][4] = -b * constant;
    rows[3][4] = pull_end + theta_p * (human.x + human.v_per_s * period_s - constant);
    const std::array<Complex, 4> sizes = Eliminate(rows);

    Play play({period_ns, period_ns, {{}, {player, sigma, {0}}}});
    play.Resume({0, {human, start}});
    const auto expect_at = [&](double t_s, const SeatState& state) {
      Complex x = constant;
      Complex v = 0;
      for (int j = 0; j < 4; ++j) {
        x += sizes[j] * mode(j, t_s);
        v += sizes[j] * rates[j] * mode(j, t_s);
      }
      EXPECT_NEAR(state.x, static_cast<double>(x.real()), 1e-7) << t_s;
      EXPECT_NEAR(state.v_per_s, static_cast<double>(v.real()), 1e-7) << t_s;
    };
    for (const double fraction : {0.01, 0.3, 0.5, 0.98})
      expect_at(fraction * period_s, play.Within(1, fraction * period_s));
    play.Add(0, {period_ns, 0.0});
    ASSERT_TRUE(play.Advance());
    expect_at(period_s, play.boundary().seats[1]);
  }
}

}  // namespace
}  // namespace mirrorlab::model
