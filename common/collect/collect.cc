#include "common/collect/collect.h"

#include <algorithm>
#include <tuple>

#include "common/base/errors.h"
#include "common/collect/copier.h"

namespace mirrorlab::collect {
namespace {

constexpr int64_t kRowsInAPack = 500'000;

using ErasureSet = std::set<std::tuple<std::string, int, std::string, std::string, std::string>>;

ErasureSet::value_type Identity(const store::Tombstone& erasure) {
  return {erasure.trial_id, erasure.seat, erasure.lab_id, erasure.signature_id, erasure.created_at};
}

ErasureSet SetOf(const std::vector<store::Tombstone>& erasures) {
  ErasureSet set;
  for (const store::Tombstone& erasure : erasures) set.insert(Identity(erasure));
  return set;
}

std::set<std::string> HeldIds(store::Connection& db) {
  std::set<std::string> ids;
  for (store::Query row = db.Select("SELECT id FROM trials UNION ALL SELECT id FROM signature_traces"); row.Next();) {
    ids.insert(row.Text(0));
  }
  return ids;
}

/// An erasure may change any trial's labels, so after one every stamp is looked at again.
void RehashAfterErasures(store::Connection& db) {
  const int64_t erasures = db.Integer("SELECT count(*) FROM erasures").value();
  Digester digester(db);
  store::Query row = db.Select(
      "SELECT key, id, stamp FROM trials JOIN collected_trials ON trial_id = id WHERE erasures != ?", erasures);
  while (row.Next()) {
    const Version version = digester.VersionOf(row.Integer(0));
    if (version.stamp == row.Text(2)) continue;
    db.Run("UPDATE collected_trials SET content_hash = ?, stamp = ?, row_count = ? WHERE trial_id = ?",
           digester.HashOf(row.Integer(0)), version.stamp, version.row_count, row.Text(1));
  }
  db.Run("UPDATE collected_trials SET erasures = ?1 WHERE erasures != ?1", erasures);
}

store::ErasureCounts ApplyErasures(store::Writer& central, const std::vector<Catalogue>& catalogues) {
  ErasureSet known = SetOf(store::ListTombstones(central.reader()));
  std::vector<store::Tombstone> news;
  for (const Catalogue& catalogue : catalogues) {
    for (const store::Tombstone& erasure : catalogue.erasures) {
      if (known.insert(Identity(erasure)).second) news.push_back(erasure);
    }
  }
  store::ErasureCounts counts;
  central.Transact([&] {
    if (!news.empty()) counts = store::Erase(central, news);
    RehashAfterErasures(central.connection());
  });
  store::Scrub(central);
  return counts;
}

/// The sessions in which the source still has something that was erased here. The whole session waits, because its
/// consents, clients and labels come with any of its trials. A trial without a session stands for itself.
std::set<std::string> Unerased(store::Reader& central, const Catalogue& catalogue) {
  const ErasureSet theirs = SetOf(catalogue.erasures);
  std::set<std::string> trials;
  for (const store::Tombstone& erasure : store::ListTombstones(central)) {
    if (erasure.seat != 0 && !theirs.contains(Identity(erasure))) trials.insert(erasure.trial_id);
  }
  std::set<std::string> ids;
  for (const Offer& offer : catalogue.offers) {
    if (trials.contains(offer.trial_id)) ids.insert(offer.session_id.empty() ? offer.trial_id : offer.session_id);
  }
  return ids;
}

/// The signatures that were erased here and not at the source, whose later trials would bring them back.
std::set<std::string> UnerasedSignatures(store::Reader& central, const Catalogue& catalogue) {
  const ErasureSet theirs = SetOf(catalogue.erasures);
  std::set<std::string> ids;
  for (const store::Tombstone& erasure : store::ListTombstones(central)) {
    if (erasure.seat != 0 || theirs.contains(Identity(erasure))) continue;
    if (!central.connection().Integer("SELECT 1 FROM signature_traces WHERE id = ?", erasure.signature_id))
      ids.insert(erasure.signature_id);
  }
  return ids;
}

std::vector<Offer> Wanted(store::Writer& central, const Catalogue& catalogue, Outcome& outcome) {
  store::Connection& db = central.connection();
  Digester digester(db);
  const std::set<std::string> unerased = Unerased(central.reader(), catalogue);
  std::vector<Offer> wanted;
  for (const Offer& offer : catalogue.offers) {
    if (unerased.contains(offer.session_id) || unerased.contains(offer.trial_id)) {
      ++outcome.withheld;
      continue;
    }
    store::Query here = db.Select(
        "SELECT key, stamp, row_count, source FROM trials LEFT JOIN collected_trials ON trial_id = id WHERE id = ?",
        offer.trial_id);
    if (!here.Next()) {
      wanted.push_back(offer);
      continue;
    }
    // A trial that was not collected is this file's own, and is never replaced.
    const bool own = here.IsNull(1);
    const Version version = own ? digester.VersionOf(here.Integer(0)) : Version{here.Text(1), here.Integer(2)};
    const bool revised =
        offer.version.row_count == version.row_count && here.Text(3) == outcome.source && unerased.empty();
    if (offer.version.stamp == version.stamp) {
      ++outcome.unchanged;
    } else if (!own && (offer.version.row_count > version.row_count || revised)) {
      wanted.push_back(offer);
    } else {
      ++outcome.kept;
    }
  }
  return wanted;
}

void TakePack(store::Writer& central, Source& source, const std::vector<std::string>& ids,
              const std::set<std::string>& erased, Outcome& outcome, const std::function<bool()>& stop) {
  source.Fetch(ids, [&](store::Reader& reader) {
    Outcome after = outcome;
    Copier copier(reader, central, outcome.source);
    central.Transact([&] {
      for (const std::string& id : ids) {
        if (stop()) break;
        const bool known = central.reader().HasTrial(id);
        ++(!copier.Copy(id, erased) ? after.withheld : known ? after.updated : after.added);
      }
    });
    outcome = after;
  });
}

void TakeWanted(store::Writer& central, Source& source, const Catalogue& catalogue, Outcome& outcome,
                const std::function<bool()>& stop) {
  const std::vector<Offer> wanted = Wanted(central, catalogue, outcome);
  const std::set<std::string> erased = UnerasedSignatures(central.reader(), catalogue);
  for (auto next = wanted.begin(); next != wanted.end();) {
    std::vector<std::string> ids;
    for (int64_t rows = 0; next != wanted.end() && ids.size() < kMostTrialsInAPack && rows < kRowsInAPack; ++next) {
      ids.push_back(next->trial_id);
      rows += next->version.row_count;
    }
    if (!stop()) TakePack(central, source, ids, erased, outcome, stop);
    if (stop()) Fail("stopped; the same command goes on from here");
  }
}

}  // namespace

Summary Collect(store::Writer& central, const std::vector<std::unique_ptr<Source>>& sources,
                const std::function<bool()>& stop) {
  Summary summary;
  const auto attempt = [&](size_t index, const std::function<void()>& work) {
    try {
      if (summary.sources[index].error.empty()) work();
    } catch (const std::exception& error) {
      summary.sources[index].error = error.what();
    }
  };
  std::set<std::string> held_ids = HeldIds(central.connection());
  std::vector<Catalogue> catalogues(sources.size());
  for (size_t i = 0; i < sources.size(); ++i) {
    summary.sources.push_back({sources[i]->name()});
    attempt(i, [&] { catalogues[i] = sources[i]->List(held_ids); });
    for (const Offer& offer : catalogues[i].offers) held_ids.insert(offer.trial_id);
  }
  summary.erased = ApplyErasures(central, catalogues);
  for (size_t i = 0; i < sources.size(); ++i) {
    attempt(i, [&] { TakeWanted(central, *sources[i], catalogues[i], summary.sources[i], stop); });
  }
  return summary;
}

}  // namespace mirrorlab::collect
