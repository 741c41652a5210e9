#pragma once

#include <string>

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

/// False for a solo's metrics that need a second player.
bool Applies(const trials::AnalyzedTrial& analyzed, const analysis::MetricInfo& metric);

/// Four significant digits, or all before the point.
std::string Rounded(double value);

/// "optimal: alpha 1, beta 1, ..."
std::string Describe(const model::Player& player);

/// The settings of an analysis, as a paragraph for a methods section.
std::string Methods(const trials::AnalysisOptions& options);

/// The heading for one of a seat's quality figures; the key itself if it is unknown.
std::string QualityHeading(const std::string& key);

}  // namespace mirrorlab::report
