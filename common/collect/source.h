#pragma once

#include <set>

#include "common/collect/digest.h"
#include "common/store/erasure.h"

namespace mirrorlab::collect {

struct Offer {
  std::string trial_id;
  std::string session_id;
  Version version;
};

struct Catalogue {
  std::vector<Offer> offers;  ///< The ended trials, oldest first.
  std::vector<store::Tombstone> erasures;
};

inline constexpr size_t kMostTrialsInAPack = 100;

/// Where trials are collected from.
class Source {
 public:
  virtual ~Source() = default;
  [[nodiscard]] virtual std::string name() const = 0;
  /// `held_ids` are those of the trials and signatures whose erasure the collector must hear of.
  virtual Catalogue List(const std::set<std::string>& held_ids) = 0;
  /// Calls `take` with a database that has these trials, if they are still on offer.
  virtual void Fetch(const std::vector<std::string>& trial_ids, const std::function<void(store::Reader&)>& take) = 0;
};

/// A database file, which a server may be writing to.
std::unique_ptr<Source> FileSource(const std::filesystem::path& file);

/// What a database offers to `viewer`, who is told of erasures in their lab, in trials that they see, and of what
/// they hold.
Catalogue ListOffers(store::Connection& db, const store::Viewer& viewer, const std::set<std::string>& held_ids);

/// Writes the trials that `reader` offers of these to a new database, and returns their ids.
std::vector<std::string> Pack(store::Reader& reader, const std::vector<std::string>& trial_ids,
                              const std::filesystem::path& file);

}  // namespace mirrorlab::collect
