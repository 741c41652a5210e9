#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "common/analysis/metrics.h"
#include "common/store/reader.h"
#include "common/trials/groups.h"

namespace mirrorlab::trials {

struct AnalysisOptions {
  analysis::Options metrics;
  /// The seats that are player 1 and player 2. Empty: the first two, or a solo's one.
  std::optional<std::array<int, 2>> seats;
  std::optional<int> as_seen;                            ///< Work from the frames of this seat's display.
  std::map<int, analysis::OwnSignature> own_signatures;  ///< By seat, in place of the usual ones.
  GroupOptions group;
};

struct AnalyzedTrial {
  store::Trial trial;
  std::vector<int> seats;                          ///< The seat of each player that was measured.
  std::vector<analysis::OwnSignature> signatures;  ///< For each of those players.
  analysis::Measurement measurement;
  analysis::Group group = analysis::UnmeasuredGroup("the seats were not measured as a group");
  bool stored = true;  ///< False for a file, which does not say who played or how.

  /// Those of the measurement, then those of the group.
  [[nodiscard]] std::vector<analysis::Metric> Metrics() const;
};

/// A signature's velocities at 100 Hz, as a virtual player reads them.
analysis::OwnSignature OwnSignatureOf(const model::Signature& signature, std::string source);

/// A solo's velocities. @throws std::invalid_argument if it is too short, motionless or mostly lost.
analysis::OwnSignature OwnSignatureOf(const analysis::Movement& solo, std::string source);

/// Analyses movement that is in no database, such as a file's, as an imported trial with `name` for its id.
/// Its surrogates come from `others`, and `groups` keeps them for the next call.
/// @throws std::invalid_argument if the options name a seat that it lacks.
AnalyzedTrial AnalyzeRecording(const std::string& name, bool synthetic, std::vector<analysis::Movement> movements,
                               const AnalysisOptions& options, GroupAnalyzer& groups,
                               const GroupAnalyzer::Others& others);

/// The same without surrogates.
AnalyzedTrial AnalyzeRecording(const std::string& name, bool synthetic, std::vector<analysis::Movement> movements,
                               const AnalysisOptions& options);

/// Analyses stored trials. A human's own signature pools the velocities of that participant's complete solos, and a
/// virtual player's is the one that it played with. One thread at a time.
class Analyzer {
 public:
  /// The reader must outlive it. @throws std::invalid_argument for an option out of range.
  Analyzer(store::Reader& reader, AnalysisOptions options);

  /// A trial that is damaged, or lacks the seat or the frames that the options name, gets reasons for values.
  AnalyzedTrial Analyze(const std::string& trial_id);

 private:
  std::vector<analysis::Movement> MovementsOf(const store::Trial& trial);
  analysis::Group GroupOf(const store::Trial& trial, std::vector<analysis::Movement> movements);
  analysis::OwnSignature SignatureFor(const store::Trial& trial, int seat);
  analysis::OwnSignature PoolSolos(const std::string& lab_id, const std::string& participant, bool with_synthetic);

  store::Reader& reader_;
  AnalysisOptions options_;
  GroupAnalyzer groups_;
  std::map<std::string, analysis::OwnSignature> known_;
};

}  // namespace mirrorlab::trials
