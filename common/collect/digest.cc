#include "common/collect/digest.h"

#include <fmt/format.h>

#include <bit>

#include "common/base/identifiers.h"

namespace mirrorlab::collect {

/// Values, encoded so that no two lists of them give the same bytes. What grows long is replaced by its hash.
class Digester::Bytes {
 public:
  void Tag(char tag) { bytes_ += tag; }
  void Integer(int64_t value) {
    char little_endian[8];
    for (int i = 0; i < 8; ++i) little_endian[i] = static_cast<char>(static_cast<uint64_t>(value) >> (8 * i));
    bytes_.append(little_endian, sizeof little_endian);
    if (bytes_.size() > kLongest) bytes_ = Hash(bytes_);
  }
  void Text(const std::string& text) {
    Integer(std::ssize(text));
    bytes_ += text;
  }
  [[nodiscard]] std::string hash() const { return Hash(bytes_); }

 private:
  static constexpr size_t kLongest = 1 << 16;
  std::string bytes_;
};

Digester::Digester(store::Connection& db)
    : db_(db),
      trials_(Describe(db, "trials")),
      signature_rows_(Describe(db, "signature_rows")),
      tables_(TrialTables(db)) {
  std::erase_if(tables_, [](const Table& table) { return table.derived(); });
}

int64_t Digester::AddRows(const Table& table, const char* key_column, int64_t key, Bytes& bytes) {
  std::vector<std::string> values;
  std::vector<Column::Type> types;
  for (const Column& column : table.columns) {
    if (column.name == key_column) continue;
    const bool client = column.name == kClientKey;
    values.push_back(client ? "(SELECT journal FROM clients WHERE key = client)" : '"' + column.name + '"');
    types.push_back(client ? Column::Type::kText : column.type);
  }
  bytes.Text(table.name);
  int64_t count = 0;
  // Some orders go by clients' keys, which every copy gives out in the order in which a session's clients joined.
  store::Query row = db_.Select(fmt::format("SELECT {} FROM \"{}\" WHERE {} = ? ORDER BY {}", fmt::join(values, ", "),
                                            table.name, key_column, table.order),
                                key);
  for (; row.Next(); ++count) {
    for (int i = 0; i < std::ssize(types); ++i) {
      const bool null = row.IsNull(i);
      bytes.Tag(null ? 'n' : 'v');
      if (null) continue;
      if (types[i] == Column::Type::kText) {
        bytes.Text(row.Text(i));
      } else {
        bytes.Integer(types[i] == Column::Type::kReal ? std::bit_cast<int64_t>(row.Real(i)) : row.Integer(i));
      }
    }
  }
  bytes.Tag('.');
  return count;
}

Version Digester::VersionOf(int64_t trial_key) {
  Bytes bytes;
  int64_t row_count = AddRows(trials_, "key", trial_key, bytes);
  for (const Table& table : tables_) {
    const int64_t count =
        table.bulky()
            ? db_.Integer(fmt::format("SELECT count(*) FROM {} WHERE trial = ?", table.name), trial_key).value()
            : AddRows(table, kTrialKey, trial_key, bytes);
    bytes.Integer(count);
    row_count += count;
  }
  return {bytes.hash(), row_count};
}

std::string Digester::HashOf(int64_t trial_key) {
  Bytes bytes;
  AddRows(trials_, "key", trial_key, bytes);
  for (const Table& table : tables_) AddRows(table, kTrialKey, trial_key, bytes);
  store::Query trace = db_.Select(
      "SELECT id, key FROM seat_rows JOIN signature_traces ON id = signature_id WHERE trial = ? ORDER BY seat",
      trial_key);
  while (trace.Next()) {
    std::string& hash = trace_hashes_[trace.Text(0)];
    if (hash.empty()) {
      Bytes samples;
      AddRows(signature_rows_, kTraceKey, trace.Integer(1), samples);
      hash = samples.hash();
    }
    bytes.Text(hash);
  }
  return bytes.hash();
}

bool Digester::Altered(int64_t trial_key) {
  store::Query kept = db_.Select(
      "SELECT content_hash, stamp, erasures = (SELECT count(*) FROM erasures) FROM collected_trials "
      "WHERE trial_id = (SELECT id FROM trials WHERE key = ?)",
      trial_key);
  if (!kept.Next()) return false;
  if (kept.Integer(2) == 0 && VersionOf(trial_key).stamp != kept.Text(1)) return false;
  return HashOf(trial_key) != kept.Text(0);
}

}  // namespace mirrorlab::collect
