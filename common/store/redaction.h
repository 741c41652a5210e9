#pragma once

#include <string>
#include <vector>

#include "common/store/sqlite.h"

/// Taking an erased pseudonym out of other things' names and labels.
namespace mirrorlab::store {

struct Redaction {
  std::string lab_id;
  std::string pseudonym;
  std::string stand_in;
};

/// The text with the stand-in wherever the pseudonym is a word of its own ("P1" in "P1-P2" or "pairP1", but not in
/// "P10"), and not part of one of the `others`.
std::string Redacted(std::string text, const Redaction& redaction, const std::vector<std::string>& others);

/// Does that throughout the lab. A pseudonym like "A" or "12" could be any word of a sentence, so it is taken only out
/// of the names of dyads and experiments.
void Redact(Connection& db, const Redaction& redaction);

}  // namespace mirrorlab::store
