// Usage: analysis_benchmark DURATION_S REPEATS [FILE]
// Prints the least CPU time of all metrics of a synthetic pair, and the process's peak memory in MB. FILE receives the
// pair, for the peer.

#include <fmt/core.h>
#include <sys/resource.h>

#include <algorithm>
#include <ctime>
#include <exception>
#include <fstream>
#include <limits>
#include <string>

#include "common/analysis/metrics.h"
#include "tests/analysis/synthetic.h"

namespace mirrorlab {
namespace {

constexpr int64_t kLeapIntervalNs = 8'700'000;  // Off the grid, so that resampling has work to do.

void Time(double duration_s, int repeats, const char* file) {
  const test::Path follow = test::Wander(1, 0.1), other = test::Wander(2);
  const std::vector pair{
      test::Sampled(test::Wander(1), duration_s, kLeapIntervalNs),
      test::Sampled([&](double t_s) { return follow(t_s) + 0.3 * other(t_s); }, duration_s, kLeapIntervalNs)};
  if (file != nullptr) std::ofstream(file) << test::AsCsv(pair);

  double least_s = std::numeric_limits<double>::infinity();
  for (int run = 0; run < repeats; ++run) {
    const std::clock_t start = std::clock();
    analysis::Measure(pair);
    least_s = std::min(least_s, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  }
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  fmt::print("{} {}\n", least_s, usage.ru_maxrss / 1024);
}

}  // namespace
}  // namespace mirrorlab

int main(int argc, char** argv) {
  if (argc < 3) return 2;
  try {
    mirrorlab::Time(std::stod(argv[1]), std::stoi(argv[2]), argv[3]);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
