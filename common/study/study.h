#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "common/study/order.h"
#include "mirrorlab/v1/session_service.pb.h"

/// A plan of trials, as docs/studies.md describes it. Nothing here reads a file, a clock or a database.
namespace mirrorlab::study {

struct Condition {
  std::string name;
  size_t line = 0;
  /// One trial for all participants, or one for each. They lack only the pseudonyms.
  std::vector<v1::TrialSettings> trials;
};

struct Block {
  std::string name;
  int repeats = 1;  ///< Each goes once through the conditions.
  bool practice = false;
  bool keeps_place = false;  ///< Whatever the order of the blocks.
  Order order = Order::kFixed;
  std::vector<Condition> conditions;
};

struct Study {
  std::string name;
  std::string description;
  int participants = 1;         ///< In each session.
  Order order = Order::kFixed;  ///< Of the blocks.
  std::optional<int64_t> seed;  ///< If set, every session is shuffled in the same way.
  std::vector<Block> blocks;
  v1::CreateSessionRequest session;               ///< Without trials.
  std::map<std::string, size_t> signature_lines;  ///< The library's signatures that it names, and where.
};

/// The text of a study's file in UTF-8. @throws std::invalid_argument where its encoding would have to be guessed.
std::string StudyText(std::string bytes, const std::string& file_name);

/// @throws std::invalid_argument with the file's name, the line and the cause.
Study ParseStudy(std::string bytes, const std::string& file_name);

}  // namespace mirrorlab::study
