#include "common/analysis/distribution.h"

#include <gtest/gtest.h>

#include <numeric>
#include <random>

#include "common/analysis/mds.h"

namespace mirrorlab::analysis {
namespace {

Distribution RandomDistribution(std::mt19937& random) {
  std::uniform_real_distribution setting(0.1, 2.0);
  std::normal_distribution draw(setting(random) - 1, setting(random));
  std::vector<double> values(1 + random() % 1500);
  for (double& value : values) value = std::round(draw(random) * 50) / 50;  // With ties, and some beyond the support.
  return Distribution(values);
}

TEST(EmdTest, IsAMetric) {
  for (unsigned seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const Distribution a = RandomDistribution(random), b = RandomDistribution(random), c = RandomDistribution(random);
    EXPECT_TRUE(std::is_sorted(a.sorted().begin(), a.sorted().end()));
    EXPECT_EQ(Emd(a, a), 0.0);
    EXPECT_GT(Emd(a, b), 0.0);
    EXPECT_LE(Emd(a, b), 1.0);
    EXPECT_EQ(Emd(a, b), Emd(b, a));
    EXPECT_LE(Emd(a, c), Emd(a, b) + Emd(b, c) + 1e-14);
    EXPECT_NEAR(Emd(a, b, kVelocitySupport, 200), Emd(a, b), 1.0 / 200);
    EXPECT_LE(Emd(a, a.Thinned(50)), 1.0 / 100);
  }
}

TEST(EmdTest, KnownDistances) {
  EXPECT_DOUBLE_EQ(Emd(Distribution({0.0, 1.0}), Distribution({0.7, 1.7})), 0.1);
  EXPECT_DOUBLE_EQ(Emd(Distribution({0.0}), Distribution({-1.0, 0.0, 2.0})), 1.0 / 7);
  EXPECT_DOUBLE_EQ(Emd(Distribution({-50.0}), Distribution({50.0})), 1.0);
  EXPECT_DOUBLE_EQ(Emd(Distribution({-0.4}), Distribution({0.4, 0.6}), kVelocitySupport, 7), 0.5 / 7);
  EXPECT_DOUBLE_EQ(Emd(Distribution({0.0}), Distribution({std::numbers::pi}), kPhaseSupport), 0.5);
  EXPECT_THROW(Emd(Distribution(), Distribution({1.0})), std::invalid_argument);
}

double Integral(const Density& curve) {
  return std::accumulate(curve.density.begin() + 1, curve.density.end(), 0.0) * (curve.at[1] - curve.at[0]);
}

TEST(DensityTest, RecoversANormalDistribution) {
  std::mt19937 random(1);
  std::normal_distribution draw(0.0, 0.5);
  std::vector<double> values(50'000);
  for (double& value : values) value = draw(random);
  const Density curve = VelocityDensity(Distribution(values));
  EXPECT_NEAR(Integral(curve), 1.0, 1e-5);
  for (size_t i = 0; i < curve.at.size(); ++i) {
    EXPECT_NEAR(curve.density[i], std::exp(-2 * curve.at[i] * curve.at[i]) * std::sqrt(2 / std::numbers::pi), 0.03);
  }
}

TEST(DensityTest, PhasesWrapAround) {
  const Density curve = PhaseDensity(Distribution({std::numbers::pi - 0.2, std::numbers::pi, 0.2 - std::numbers::pi}));
  EXPECT_NEAR(Integral(curve), 1.0, 1e-5);
  EXPECT_GT(curve.density.front(), 1.0);
  for (size_t i = 0; i < 50; ++i) EXPECT_NEAR(curve.density[i], curve.density[curve.at.size() - 1 - i], 1e-9);
}

TEST(MdsTest, RecoversPointsInAPlane) {
  for (unsigned seed = 0; seed < 20; ++seed) {
    std::mt19937 random(seed);
    std::uniform_real_distribution draw(-1.0, 1.0);
    std::vector<std::array<double, 2>> points(2 + seed);
    for (auto& point : points) point = {draw(random), draw(random)};
    const auto distance = [](const auto& a, const auto& b) { return std::hypot(a[0] - b[0], a[1] - b[1]); };
    Distances distances(points.size());
    for (size_t i = 0; i < points.size(); ++i) {
      for (const auto& other : points) distances[i].push_back(distance(points[i], other));
    }
    const MdsMap map = Mds(distances);
    EXPECT_NEAR(map.explained_share.value_or(0), 1.0, 1e-12);
    for (size_t i = 0; i < points.size(); ++i) {
      for (size_t j = 0; j < i; ++j) EXPECT_NEAR(distance(map.points[i], map.points[j]), distances[i][j], 1e-9) << seed;
    }
  }
}

TEST(MdsTest, SaysHowMuchAPlaneExplains) {
  const Distances tetrahedron{{0, 1, 1, 1}, {1, 0, 1, 1}, {1, 1, 0, 1}, {1, 1, 1, 0}};
  EXPECT_NEAR(Mds(tetrahedron).explained_share.value_or(0), 2.0 / 3, 1e-12);
  EXPECT_FALSE(Mds({{0, 0}, {0, 0}}).explained_share);
  EXPECT_TRUE(Mds({}).points.empty());
}

}  // namespace
}  // namespace mirrorlab::analysis
