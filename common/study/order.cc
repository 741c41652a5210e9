#include "common/study/order.h"

#include <algorithm>
#include <numeric>

namespace mirrorlab::study {

const char* Name(Order order) {
  return order == Order::kFixed ? "fixed" : order == Order::kShuffled ? "shuffled" : "latin-square";
}

int WilliamsRows(int count) { return count > 1 && count % 2 == 1 ? 2 * count : count; }

std::vector<int> WilliamsRow(int count, int row) {
  // The first row is 0, 1, n-1, 2, n-2, ..., and each next one adds 1. An odd count needs their mirror images too.
  std::vector<int> items(count);
  for (int place = 0; place < count; ++place) {
    items[place] = (row + (place % 2 == 1 ? (place + 1) / 2 : count - place / 2)) % count;
  }
  if (row >= count) std::ranges::reverse(items);
  return items;
}

std::vector<int> Shuffled(int count, std::mt19937_64& random) {
  std::vector<int> items(count);
  std::iota(items.begin(), items.end(), 0);
  // Fisher and Yates. The remainder's bias is under count / 2^64.
  for (size_t left = items.size(); left > 1; --left) std::swap(items[left - 1], items[random() % left]);
  return items;
}

int64_t LeastUsedRow(const std::map<int64_t, int64_t>& uses, int64_t rows) {
  int64_t best = 0;
  for (int64_t row = 0; row < rows; ++row) {
    if (!uses.contains(row)) return row;
    if (uses.at(row) < uses.at(best)) best = row;
  }
  return best;
}

}  // namespace mirrorlab::study
