#pragma once

#include <array>
#include <string>
#include <vector>

#include "common/analysis/metrics.h"
#include "common/experiments/simulation.h"
#include "common/store/reader.h"

namespace mirrorlab::experiments {

/// Two people: their solos, and the trials that they played together.
struct Dyad {
  struct Joint {
    std::string name;
    std::vector<analysis::Movement> movements;  ///< Of the first person and the second, whatever seats they had.
  };
  std::string name;
  std::array<std::vector<Source>, 2> solos;
  std::vector<Joint> joints;
  std::vector<std::string> warnings;
};

/// The names that the database's trials have for their dyads, in order of first use.
std::vector<std::string> ListDyads(store::Reader& reader);

/// A dyad's complete trials. The first person is the one in seat 1 of its first joint trial or, without one, the
/// one whose solo came first. A person with no solo in the dyad brings their solos from elsewhere.
/// With `simulated`, the joint trials are those of two virtual players, and the solos are their signatures.
/// @throws std::invalid_argument if it has more than two people.
Dyad LoadDyad(store::Reader& reader, const std::string& name, bool simulated = false);

/// Why the dyad cannot be simulated; empty if it can.
std::string WhyIncomplete(const Dyad& dyad);

/// The paper's design: each of the first person's solos against each of the second's. `common` has no sources.
std::vector<Setting> Pairings(const Dyad& dyad, const Setting& common);

/// Each person's velocities over all their solos.
std::array<analysis::OwnSignature, 2> PooledSignatures(const Dyad& dyad);

}  // namespace mirrorlab::experiments
