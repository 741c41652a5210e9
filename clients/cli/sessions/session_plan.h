#pragma once

#include <CLI/CLI.hpp>

#include "clients/cli/players/player_options.h"
#include "common/formats/table.h"
#include "mirrorlab/v1/session_service.pb.h"

namespace mirrorlab::cli {

/// The options of `session create`, as typed.
struct SessionPlan {
  bool solo = false;
  std::optional<int> humans;
  std::vector<std::string> signatures;
  PlayerOptions players;
  GroupOptions group;
  std::string on_dropout = "wait";
  double dropout_after_s = 5;
  formats::TableOptions table;
  std::optional<int> leader;
  std::vector<std::string> participants;
  std::vector<std::string> instructions;
  std::string dyad;
  double duration_s = 60;
  int trials = 1;
  double presentation_delay_s = 0;
  bool headless = false;
  bool self_paced = false;
  std::optional<double> countdown_s;
  std::optional<double> reading_s;
  std::optional<double> patience_s;
};

void AddSessionPlanOptions(CLI::App& command, SessionPlan& plan);

/// Reads the signatures that are files. @throws std::invalid_argument if the options do not make a session.
v1::CreateSessionRequest RequestFor(const SessionPlan& plan);

}  // namespace mirrorlab::cli
