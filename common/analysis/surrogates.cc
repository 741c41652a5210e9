#include "common/analysis/surrogates.h"

#include <algorithm>
#include <numeric>
#include <random>
#include <set>

namespace mirrorlab::analysis {
namespace {

constexpr size_t kThinning = 4;
constexpr size_t kMostPooledValues = 8'000'000;  // 128 MB.
constexpr int kTriesPerSurrogate = 20;

using PooledTrial = std::vector<Phases>;

// std::shuffle may differ between standard libraries, and the result must not.
std::vector<size_t> Shuffled(size_t count, std::mt19937& random) {
  std::vector<size_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  for (size_t i = count; i > 1; --i) std::swap(order[i - 1], order[random() % i]);
  return order;
}

std::vector<double> SurrogateGroups(std::span<const PooledTrial* const> trials, size_t length, int count) {
  const size_t size = trials.front()->size();
  std::mt19937 random(1);
  std::set<std::vector<size_t>> drawn;
  std::vector<double> results;
  for (int tries = 0; tries < count * kTriesPerSurrogate && std::ssize(results) < count; ++tries) {
    const std::vector<size_t> order = Shuffled(trials.size(), random);
    std::vector<size_t> choice;  // Each seat's trial and shift.
    for (size_t seat = 0; seat < size; ++seat) {
      choice.insert(choice.end(), {order[seat % order.size()], seat < order.size() ? 0 : random() % length});
    }
    if (!drawn.insert(choice).second) continue;
    std::vector<Phases> members(size, Phases(length));
    for (size_t seat = 0; seat < size; ++seat) {
      const Complex* source = (*trials[choice[2 * seat]])[seat].data();
      std::rotate_copy(source, source + choice[2 * seat + 1], source + length, members[seat].begin());
    }
    const ClusterPhase cluster = ClusterPhaseOf(std::vector<std::span<const Complex>>(members.begin(), members.end()));
    if (cluster.times > 0) results.push_back(cluster.mean_rho);
  }
  return results;
}

std::vector<double> SurrogatePairs(std::span<const PooledTrial* const> trials, size_t length, int count) {
  std::mt19937 random(2);
  std::set<std::set<const Complex*>> drawn;
  std::vector<double> results;
  for (int tries = 0; tries < count * kTriesPerSurrogate && std::ssize(results) < count; ++tries) {
    const std::vector<size_t> order = Shuffled(trials.size(), random);
    const std::vector<size_t> seats = Shuffled(trials.front()->size(), random);
    const Complex* first = (*trials[order[0]])[seats[0]].data();
    const Complex* second = (*trials[order[1]])[seats[1]].data();
    if (!drawn.insert({first, second}).second) continue;
    if (const auto synchrony = PairwiseSynchrony({first, length}, {second, length})) results.push_back(*synchrony);
  }
  return results;
}

}  // namespace

double PValue(const Distribution& surrogates, double observed) {
  constexpr double kTie = 1e-3;  // Thinning moves a synchrony by less.
  const std::vector<double>& values = surrogates.sorted();
  const auto as_high = values.end() - std::ranges::lower_bound(values, observed - kTie);
  return static_cast<double>(1 + as_high) / static_cast<double>(1 + values.size());
}

void SurrogatePool::Add(std::span<const Phases> members) {
  PooledTrial& trial = trials_.emplace_back();
  for (const Phases& member : members) {
    Phases& thinned = trial.emplace_back();
    for (size_t i = 0; i < member.size(); i += kThinning) thinned.push_back(member[i]);
    values_ += thinned.size();
  }
}

bool SurrogatePool::full() const {
  return trials_.size() >= kMostTrials || (trials_.size() >= 2 && values_ >= kMostPooledValues);
}

std::optional<Chance> SurrogatePool::Draw(size_t times, int count) const {
  const size_t wanted = (times + kThinning - 1) / kThinning;
  size_t length = wanted;
  std::vector<const PooledTrial*> long_enough;
  for (const PooledTrial& trial : trials_) {
    if (5 * trial.front().size() < 4 * wanted) continue;
    long_enough.push_back(&trial);
    length = std::min(length, trial.front().size());
  }
  if (long_enough.size() < 2 || length == 0) return std::nullopt;
  Chance chance{Distribution(SurrogateGroups(long_enough, length, count)),
                Distribution(SurrogatePairs(long_enough, length, count)), long_enough.size(),
                long_enough.size() < long_enough.front()->size()};
  if (chance.group.empty() || chance.pairwise.empty()) return std::nullopt;
  return chance;
}

}  // namespace mirrorlab::analysis
