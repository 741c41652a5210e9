#include <gtest/gtest.h>

#include <algorithm>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>

#include "common/analysis/coherence.h"
#include "common/analysis/mds.h"
#include "common/analysis/metrics.h"
#include "tests/analysis/synthetic.h"
#include "tests/support/process.h"

namespace mirrorlab::analysis {
namespace {

// Each column after the times, read without the product's reader.
std::vector<Movement> ReadShared(const std::string& name, double range = 1.0) {
  std::vector<Movement> columns;
  std::ifstream file(test::SharedPath(name));
  for (std::string line; std::getline(file, line);) {
    std::ranges::replace(line, ',', ' ');
    std::istringstream cells(line);
    double t_s = 0.0;
    if (!(cells >> t_s)) continue;
    size_t column = 0;
    for (std::string cell; cells >> cell; ++column) {
      if (column == columns.size()) columns.emplace_back();
      const double x = std::stod(cell) / range;
      columns[column].push_back({ToNanoseconds(t_s), x, std::isnan(x)});
    }
  }
  return columns;
}

std::vector<Movement> ReadSharedPair(const std::string& name, double range = 1.0) {
  const std::vector<Movement> columns = ReadShared(name, range);
  return {columns[0], columns[columns.size() / 2]};  // x1,x2 or x1,v1,x2,v2
}

double AngleBetween(double first_rad, double second_rad) {
  return std::abs(std::remainder(first_rad - second_rad, 2 * std::numbers::pi));
}

TEST(ReferenceTest, MetricsOfRealDyads) {
  MIRRORLAB_NEEDS_SHARED();
  const auto files = nlohmann::json::parse(test::ReadFile(test::SharedPath("reference/dyad_metrics.json")));
  ASSERT_EQ(files.size(), 9);
  for (const auto& file : files.items()) {
    SCOPED_TRACE(file.key());
    const auto expected = file.value().get<std::map<std::string, double>>();
    const Measurement result = Measure(ReadSharedPair(file.key(), expected.at("range")));
    const auto value = [&](const char* name) { return result.Find(name).value.value_or(NAN); };
    EXPECT_NEAR(value("rms_position_error"), expected.at("rms_position_error"), 1e-4);
    EXPECT_NEAR(value("velocity_emd"), expected.at("velocity_emd"), 1e-4);
    // The reference allows 0.01; the docs promise better.
    EXPECT_LT(AngleBetween(value("phase_mean_rad"), expected.at("phase_mean_rad")), 1e-4);
    EXPECT_NEAR(value("phase_locking"), expected.at("phase_locking"), 1e-4);
    EXPECT_EQ(value("lag_s"), expected.at("lag_s"));
  }
}

TEST(ReferenceTest, EmdsBetweenRealSignaturesAndTheirMap) {
  MIRRORLAB_NEEDS_SHARED();
  const auto expected = test::ReadColumns(test::SharedPath("reference/signature_emd.csv"));
  ASSERT_EQ(expected.size(), 18);
  std::vector<Distribution> velocities;
  velocities.reserve(expected.size());
  for (const auto& [name, column] : expected) {
    velocities.push_back(VelocityDistribution(Resample(ReadShared("data/signatures/" + name + ".csv")[0])));
  }
  const Distances distances = EmdMatrix(velocities);
  const MdsMap map = Mds(distances);
  size_t i = 0;
  for (const auto& [name, column] : expected) {
    for (size_t j = 0; j < column.size(); ++j) EXPECT_NEAR(distances[i][j], column[j], 1e-4) << name << " " << j;
    EXPECT_EQ(map.points[i][0] < 0, i < 9) << "the first dimension parts the two people, at " << name;
    ++i;
  }
}

TEST(ReferenceTest, CoherenceOfTheCoupledTrial) {
  MIRRORLAB_NEEDS_SHARED();
  auto cells = test::ReadColumns(test::SharedPath("reference/coherence.csv"));
  ASSERT_EQ(cells["t"].size(), 63);
  std::vector<size_t> samples;
  for (const double t_s : cells["t"]) samples.push_back(std::lround(t_s / kIntervalS));
  const std::vector<Series> x = ResampleTogether(ReadSharedPair("reference/coupled_trial.csv"));
  const std::vector<CoherenceRow> rows = Coherence(x[0], x[1], samples, 0.0);
  for (size_t i = 0; i < samples.size(); ++i) {
    const auto row = std::ranges::find_if(
        rows, [&](const CoherenceRow& candidate) { return std::abs(candidate.period_s - cells["period"][i]) < 1e-6; });
    ASSERT_NE(row, rows.end());
    EXPECT_NEAR(row->squared[i], cells["squared_coherence"][i], 1e-4) << "cell " << i;
    EXPECT_LT(AngleBetween(row->phase_rad[i], cells["phase_rad"][i]), 1e-4) << "cell " << i;
  }
}

TEST(ReferenceTest, SciPyAgreesOnUnevenSamplesWithGapsInAnyBand) {
  // 20.47 s fills a power of two, so that smoothing wraps around; 50 Hz reaches the first scale.
  for (const auto& [duration_s, band] : {std::pair{20.47, PhaseBand{}}, {13.0, {0.3, 2.0}}, {9.0, {0.0, 50.0}}}) {
    SCOPED_TRACE(duration_s);
    std::vector<Movement> pair(2);
    const test::Path lead = test::Wander(1), follow = test::Wander(1, 0.2), other = test::Wander(2);
    std::mt19937 random(3);
    for (int64_t t_ns = 0; pair[0].empty() || pair[0].back().t_ns < ToNanoseconds(duration_s);) {
      pair[0].push_back({t_ns, lead(ToSeconds(t_ns))});
      pair[1].push_back({t_ns, follow(ToSeconds(t_ns)) + 0.7 * other(ToSeconds(t_ns))});
      t_ns = std::min(ToNanoseconds(duration_s), t_ns + static_cast<int64_t>(2'000'000 + random() % 40'000'000));
    }
    pair[0] = test::Losing(pair[0], 3.0, 4.1);
    pair[1] = test::Losing(test::Losing(pair[1], 6.0, 6.1), 7.0, 7.5);

    const test::TempFolder folder;
    test::WriteFile(folder / "synthetic.csv", test::AsCsv(pair));
    const test::Outcome peer =
        test::Execute({"/usr/bin/python3", test::SourcePath("tests/benchmarks/analysis/peer.py"),
                       folder / "synthetic.csv", "0", std::to_string(band.low_hz), std::to_string(band.high_hz)});
    ASSERT_EQ(peer.exit_code, 0) << peer.err;
    test::WriteFile(folder / "peer.csv", peer.out);
    const auto expected = test::ReadColumns(folder / "peer.csv");
    ASSERT_EQ(expected.size(), 7);
    const Measurement result = Measure(pair, {.phase_band = band});
    for (const auto& [name, values] : expected) {
      EXPECT_NEAR(result.Find(name).value.value_or(NAN), values[0], name.starts_with("phase") ? 1e-4 : 1e-10) << name;
    }
  }
}

}  // namespace
}  // namespace mirrorlab::analysis
