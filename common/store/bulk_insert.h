#pragma once

#include <array>
#include <string>
#include <tuple>
#include <utility>

#include "common/store/sqlite.h"

namespace mirrorlab::store {

/// Inserts rows several to a statement, since starting and ending one costs a fifth of a row. Use it inside a
/// transaction that is rolled back if it throws, and call Finish after the last row.
template <typename... Columns>
class BulkInsert {
 public:
  BulkInsert(Connection& db, const char* table, const char* ending = "") : db_(db), table_(table), ending_(ending) {}

  void Add(const Columns&... values) {
    rows_[count_++] = {values...};
    if (count_ == rows_.size()) Finish();
  }

  void Finish() {
    Write<1>(Write<4>(Write<kMostRows>(0)));
    count_ = 0;
  }

 private:
  static constexpr size_t kMostRows = 12;
  static constexpr size_t kWidth = sizeof...(Columns);

  /// Writes from row `first` on, while there are `kRows` left. Returns the first that it did not write.
  template <size_t kRows>
  size_t Write(size_t first) {
    if (first + kRows > count_) return first;
    static const std::string places = Repeated("(" + Repeated("?", kWidth) + ")", kRows);
    // With FAIL, SQLite keeps no journal for undoing half a statement.
    Query insert = db_.Prepare("INSERT OR FAIL INTO " + table_ + " VALUES " + places + ending_);
    for (; first + kRows <= count_; first += kRows) Run(insert, first, std::make_index_sequence<kRows * kWidth>());
    return first;
  }

  template <size_t... kCell>
  void Run(Query& insert, size_t first, std::index_sequence<kCell...>) {
    insert.Bind(std::get<kCell % kWidth>(rows_[first + kCell / kWidth])...).Next();
  }

  static std::string Repeated(const std::string& item, size_t count) {
    std::string list = item;
    while (--count > 0) list.append(",").append(item);
    return list;
  }

  Connection& db_;
  std::string table_;
  const char* ending_;
  std::array<std::tuple<Columns...>, kMostRows> rows_;
  size_t count_ = 0;
};

}  // namespace mirrorlab::store
