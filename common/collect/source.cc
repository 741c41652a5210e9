#include "common/collect/source.h"

#include "common/collect/copier.h"

namespace mirrorlab::collect {
namespace {

class DatabaseFile final : public Source {
 public:
  explicit DatabaseFile(const std::filesystem::path& file) : file_(std::filesystem::weakly_canonical(file)) {}

  [[nodiscard]] std::string name() const override { return file_.string(); }

  // A sweep may have more shards than a process may have open files, so each use opens it anew.
  Catalogue List(const std::set<std::string>& held_ids) override {
    return ListOffers(store::Reader(file_).connection(), {}, held_ids);
  }
  void Fetch(const std::vector<std::string>&, const std::function<void(store::Reader&)>& take) override {
    store::Reader reader(file_);
    take(reader);
  }

 private:
  std::filesystem::path file_;
};

}  // namespace

std::unique_ptr<Source> FileSource(const std::filesystem::path& file) { return std::make_unique<DatabaseFile>(file); }

Catalogue ListOffers(store::Connection& db, const store::Viewer& viewer, const std::set<std::string>& held_ids) {
  store::Reader reader(db, viewer);
  Catalogue catalogue;
  for (store::Query row =
           db.Select("SELECT id, session_id FROM trials WHERE status NOT IN ('waiting', 'running') ORDER BY key");
       row.Next();) {
    if (reader.HasTrial(row.Text(0))) catalogue.offers.push_back({row.Text(0), row.Text(1)});
  }
  // Each trial is a read of its own, since one long read would keep a server's write-ahead log growing.
  Digester digester(db);
  for (Offer& offer : catalogue.offers) {
    store::Query key = db.Select("SELECT key FROM trials WHERE id = ?", offer.trial_id);
    if (key.Next()) offer.version = digester.VersionOf(key.Integer(0));
  }
  for (const store::Tombstone& erasure : store::ListTombstones(reader)) {
    if (viewer.sees_all || erasure.lab_id == viewer.lab_id || reader.HasTrial(erasure.trial_id) ||
        held_ids.contains(erasure.seat == 0 ? erasure.signature_id : erasure.trial_id)) {
      catalogue.erasures.push_back(erasure);
    }
  }
  return catalogue;
}

std::vector<std::string> Pack(store::Reader& reader, const std::vector<std::string>& trial_ids,
                              const std::filesystem::path& file) {
  store::Writer writer(file);
  writer.connection().Execute("PRAGMA synchronous = OFF");  // It is sent and deleted.
  Copier copier(reader, writer, "the server");
  std::vector<std::string> packed;
  writer.Transact([&] {
    for (const std::string& id : trial_ids) {
      if (copier.Copy(id)) packed.push_back(id);
    }
  });
  writer.connection().Execute("PRAGMA journal_mode = DELETE");  // Moves all of it into the one file, or throws.
  return packed;
}

}  // namespace mirrorlab::collect
