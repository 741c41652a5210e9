#pragma once

#include <vector>

namespace mirrorlab::test {

enum class Needs { kAnyToken, kWriting, kAdmin };

/// What another lab's token meets.
enum class Stranger {
  kNotFound,  ///< The answer that it would get if the lab's things did not exist.
  kOwnOnly,   ///< An answer with nothing of the lab's in it.
  kDenied,
};

struct Expectation {
  const char* method;
  Needs needs;
  Stranger stranger;
  /// In protobuf's text format. Each $WORD stands for something real of the lab's.
  const char* request = "";
};

/// Written apart from the server's own rules, in an order in which the lab itself can make every call.
inline const std::vector<Expectation>& Expectations() {
  using enum Needs;
  using enum Stranger;
  static const std::vector<Expectation> all = {
      {"WhoAmI", kAnyToken, kOwnOnly},
      {"AddLab", kAdmin, kDenied, "name: 'west'"},
      {"ListLabs", kAnyToken, kOwnOnly},
      {"CreateToken", kWriting, kNotFound, "lab: '$LAB'"},
      {"ListTokens", kWriting, kOwnOnly},
      {"ListTokens", kWriting, kNotFound, "lab: '$LAB'"},
      {"RevokeToken", kWriting, kNotFound, "token_id: '$SPARE'"},
      {"ListAudit", kAnyToken, kOwnOnly},

      {"ImportSignatures", kWriting, kOwnOnly, "entries { name: 'new' signature { t_s: [0, 1] v_per_s: [0, 1] } }"},
      {"ListSignatures", kAnyToken, kOwnOnly},
      {"GetSignature", kAnyToken, kNotFound, "name: '$SIGNATURE'"},
      {"GetSignature", kAnyToken, kNotFound, "name: 'north/$SIGNATURE'"},

      {"ListTrials", kAnyToken, kOwnOnly},
      {"ListTrials", kAnyToken, kOwnOnly, "filter { lab_id: '$LAB' }"},
      {"ListTrials", kAnyToken, kOwnOnly, "filter { study_id: '$STUDY' }"},
      {"ListTrials", kAnyToken, kNotFound, "filter { ids: '$TRIAL' }"},
      {"ListTrials", kAnyToken, kNotFound, "filter { before_id: '$TRIAL' }"},
      {"ExportTrials", kAnyToken, kNotFound, "filter { ids: '$TRIAL' } format: 'samples'"},
      {"ExportTrials", kAnyToken, kNotFound, "filter { participant: '$PERSON' } format: 'mat'"},

      {"GetTrialMetrics", kAnyToken, kNotFound, "trial_id: '$TRIAL'"},
      {"ExportAnalysis", kAnyToken, kNotFound, "filter { ids: '$TRIAL' } report: true"},
      {"StoreAnalyses", kWriting, kNotFound, "filter { ids: '$TRIAL' }"},
      {"GetSignatureMap", kAnyToken, kOwnOnly},
      {"ListPresets", kAnyToken, kOwnOnly, "seats: 2"},

      {"CheckStudy", kAnyToken, kOwnOnly, "text: '$TOML'"},
      {"LoadStudy", kWriting, kOwnOnly, "text: '$TOML'"},
      {"ListStudies", kAnyToken, kOwnOnly},
      {"GetStudy", kAnyToken, kNotFound, "study: '$STUDY'"},
      {"StartStudy", kWriting, kNotFound, "study: '$STUDY' participants: ['Q1', 'Q2']"},
      {"GetStudyProgress", kAnyToken, kNotFound, "study: '$STUDY'"},
      {"ExportStudy", kAnyToken, kNotFound, "study: '$STUDY'"},

      {"ListOffers", kAnyToken, kOwnOnly},
      {"PackTrials", kAnyToken, kNotFound, "trial_ids: '$TRIAL'"},

      {"CreateSession", kWriting, kNotFound, "$PLAN"},
      {"ListSessions", kAnyToken, kOwnOnly, "with_traces: true"},
      {"Invite", kWriting, kNotFound, "session_id: '$SESSION' station: 1"},
      {"SteerSession", kWriting, kNotFound, "session_id: '$SESSION' steering: STEERING_PAUSE"},
      {"AbortSession", kWriting, kNotFound, "session_id: '$SESSION'"},

      {"Share", kWriting, kNotFound, "signature: 'north/$SIGNATURE' lab: 'south'"},
      {"Share", kWriting, kNotFound, "study: '$STUDY' lab: 'south'"},
      {"EraseParticipant", kWriting, kNotFound, "participant: '$PERSON' dry_run: true"},
      {"EraseParticipant", kWriting, kNotFound, "participant: '$PERSON' lab: '$LAB'"},
  };
  return all;
}

}  // namespace mirrorlab::test
