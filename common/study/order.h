#pragma once

#include <cstdint>
#include <map>
#include <random>
#include <vector>

namespace mirrorlab::study {

enum class Order { kFixed, kShuffled, kLatinSquare };
/// The word for it in a study's file.
const char* Name(Order order);

/// The rows of Williams's square for `count` items: `count`, or twice that if it is odd and above 1.
int WilliamsRows(int count);

/// One of its rows, from 0. Over all rows, each item is equally often in each place and directly after each other item.
std::vector<int> WilliamsRow(int count, int row);

/// A random order of 0 to count - 1. Unlike std::shuffle, it is the same on every platform.
std::vector<int> Shuffled(int count, std::mt19937_64& random);

/// The lowest of the rows 0 to rows - 1 that have been used least. `uses` may leave out the unused.
int64_t LeastUsedRow(const std::map<int64_t, int64_t>& uses, int64_t rows);

}  // namespace mirrorlab::study
