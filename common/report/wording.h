#pragma once

#include <string>
#include <vector>

#include "common/trials/analyzer.h"

/// Plain text, not yet escaped, that tables, figures and pages share.
namespace mirrorlab::report {

/// Who played a trial.
enum class Players { kHuman, kVirtual, kMixed, kUnknown };
Players PlayersOf(const trials::AnalyzedTrial& analyzed);
const char* Name(Players players);

/// The origin's name, or "file".
const char* OriginOf(const trials::AnalyzedTrial& analyzed);

/// "Player 1", with the participant's pseudonym and whether it is virtual. `player` counts from 0.
std::string PlayerName(const trials::AnalyzedTrial& analyzed, size_t player);

/// "P07", "virtual P07", "virtual", or nothing. `seat` counts from 1.
std::string WhoIsIn(const store::Trial& trial, int seat);

struct ShownMetric {
  analysis::Metric metric;
  std::string meaning;
};

/// What a person is shown of the one or two players, and of the group: without those that need more players, or
/// surrogates that nobody asked for.
std::vector<ShownMetric> ShownOfPair(const trials::AnalyzedTrial& analyzed);
std::vector<ShownMetric> ShownOfGroup(const trials::AnalyzedTrial& analyzed);

/// Both, with the more important first. In a group, the pair's meanings name its seats.
std::vector<ShownMetric> ShownMetrics(const trials::AnalyzedTrial& analyzed);

/// Four significant digits, or all before the point.
std::string Rounded(double value);

/// "optimal: alpha 1, beta 1, ..."
std::string Describe(const model::Player& player);

/// The settings of an analysis, as a paragraph for a methods section.
std::string Methods(const trials::AnalysisOptions& options);
std::string GroupMethods();

/// The heading for one of a seat's quality figures; the key itself if it is unknown.
std::string QualityHeading(const std::string& key);

}  // namespace mirrorlab::report
