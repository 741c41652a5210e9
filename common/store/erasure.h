#pragma once

#include <string>
#include <vector>

#include "common/store/writer.h"

/// Erasing a participant. docs/access.md says what goes and what is left of a partner's trial.
namespace mirrorlab::store {

/// A row of `erasures`: a seat of a trial, or with seat 0 an entry of the signature library.
struct Tombstone {
  std::string lab_id;  ///< The participant's.
  std::string trial_id;
  int seat = 0;
  std::string signature_id;
  std::string created_at;
};

struct ErasureCounts {
  int trials_removed = 0;
  int trials_redacted = 0;  ///< They stay for the sake of someone else's data.
  int signatures_removed = 0;
  int sessions_aborted = 0;
};
std::string InWords(const ErasureCounts& counts);

/// All that is a lab's participant's, with the copies of their signatures in any lab's trials.
std::vector<Tombstone> FindParticipant(Reader& reader, const std::string& lab_id, const std::string& pseudonym);

/// Every erasure that this database has had.
std::vector<Tombstone> ListTombstones(Reader& reader);

/// What Erase would do.
ErasureCounts CountErasure(Reader& reader, const std::vector<Tombstone>& tombstones);

/// Erases whatever of these is still here, takes its pseudonyms out of names and labels, and keeps the tombstones.
/// Safe to repeat, and to apply to a copy. Call it inside a transaction, and Scrub after the commit.
ErasureCounts Erase(Writer& writer, const std::vector<Tombstone>& tombstones);

/// Rewrites the file and empties its write-ahead log, so that neither has a byte of deleted rows. It does nothing
/// unless an erasure has come since it last succeeded. Call it outside a transaction.
/// @throws DiskError if the disk fails or a reader keeps the log in use; call it again later.
void Scrub(Writer& writer);

}  // namespace mirrorlab::store
