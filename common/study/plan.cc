#include "common/study/plan.h"

#include <algorithm>
#include <numeric>

#include "common/base/errors.h"
#include "common/base/units.h"

namespace mirrorlab::study {
namespace {

/// For the blocks and then for each block's conditions: the rows of its square, or 1 where it has none.
std::vector<int> RowsOfSquares(const Study& study) {
  const auto rows = [](Order order, size_t count) {
    return order == Order::kLatinSquare ? WilliamsRows(static_cast<int>(count)) : 1;
  };
  std::vector<int> all = {rows(study.order, MovingBlocks(study).size())};
  for (const Block& block : study.blocks) all.push_back(rows(block.order, block.conditions.size()));
  return all;
}

/// Each square's own row. The study's row is written in mixed radix, and each square takes the sum of the digits up to
/// its own: so all combinations occur, and yet every square moves on from one session to the next.
std::vector<int> RowInEachSquare(const Study& study, int64_t row) {
  std::vector<int> rows;
  int64_t sum = 0;
  for (const int radix : RowsOfSquares(study)) {
    sum += row % radix;
    row /= radix;
    rows.push_back(static_cast<int>(sum % radix));
  }
  return rows;
}

std::vector<int> Arranged(Order order, int count, int row, std::mt19937_64& random) {
  if (order == Order::kShuffled) return Shuffled(count, random);
  if (order == Order::kLatinSquare) return WilliamsRow(count, row);
  std::vector<int> items(count);
  std::iota(items.begin(), items.end(), 0);
  return items;
}

void CheckPseudonyms(const Study& study, const std::vector<std::string>& participants) {
  if (std::ssize(participants) != study.participants) {
    Refuse("a session of \"{}\" needs {} participant{}, not {}", study.name, study.participants,
           study.participants == 1 ? "" : "s", participants.size());
  }
  for (const std::string& participant : participants) {
    if (participant.empty() || participant.front() == ' ' || participant.back() == ' ') {
      Refuse("a pseudonym cannot be empty, or begin or end with a space");
    }
    if (std::ranges::count(participants, participant) > 1) Refuse("\"{}\" cannot take two seats", participant);
  }
}

std::string InWords(const v1::TrialSettings& trial) {
  if (trial.kind() == v1::TRIAL_KIND_SOLO) return "solo";
  const v1::Role role = trial.seats(0).role();
  const auto players = std::ranges::count_if(trial.seats(), &v1::Seat::has_player);
  std::string words = role == v1::ROLE_LEADER ? "leading" : role == v1::ROLE_FOLLOWER ? "following" : "joint";
  words += trial.seats_size() > 2 ? fmt::format(", {} human and {} virtual", trial.seats_size() - players, players)
           : players == 0         ? ", human partner"
                                  : ", virtual partner";
  if (players != 1) return words;
  const v1::VirtualPlayer& player = trial.seats().rbegin()->player();
  if (player.law() != "optimal") words += fmt::format(" ({})", player.law());
  if (trial.script().choices().empty()) {
    return player.signature_name().empty() ? words : fmt::format("{}, signature {}", words, player.signature_name());
  }
  const v1::SignatureRule rule = trial.script().choices(0).rule();
  return words + (rule == v1::SIGNATURE_RULE_OWN_SOLO       ? ", own signature"
                  : rule == v1::SIGNATURE_RULE_MOST_SIMILAR ? ", most similar signature"
                                                            : ", least similar signature");
}

v1::StudyBlock SummariseBlock(const Block& block) {
  v1::StudyBlock summary;
  summary.set_name(block.name);
  summary.set_trials(block.repeats * block.conditions.size());
  summary.set_practice(block.practice);
  summary.set_order(Name(block.order));
  for (const Condition& condition : block.conditions) {
    const v1::TrialSettings& trial = condition.trials.front();
    summary.set_duration_ns(std::max(summary.duration_ns(), trial.duration_ns()));
    v1::StudyCondition& added = *summary.add_conditions();
    added.set_name(condition.name);
    added.set_summary(InWords(trial));
    for (const v1::Question& question : trial.script().questions()) {
      if (std::ranges::count(summary.questions(), question.id()) == 0) summary.add_questions(question.id());
    }
  }
  return summary;
}

}  // namespace

bool Shuffles(const Study& study) {
  return study.order == Order::kShuffled || std::ranges::count(study.blocks, Order::kShuffled, &Block::order) > 0;
}

int64_t SquareRows(const Study& study) {
  int64_t product = 1;
  for (const int rows : RowsOfSquares(study)) product = std::min(product * rows, kMostSquareRows + 1);
  return product == 1 ? 0 : product;
}

std::vector<int> MovingBlocks(const Study& study) {
  std::vector<int> moving;
  for (int i = 0; i < std::ssize(study.blocks) && study.order != Order::kFixed; ++i) {
    if (!study.blocks[i].keeps_place) moving.push_back(i);
  }
  return moving;
}

v1::CreateSessionRequest SessionOf(const Study& study, const std::vector<std::string>& participants, const Draw& draw) {
  CheckPseudonyms(study, participants);
  std::mt19937_64 random(draw.seed);
  const std::vector<int> rows = RowInEachSquare(study, draw.row);
  const std::vector<int> moving = MovingBlocks(study);
  std::vector<int> blocks = Arranged(Order::kFixed, static_cast<int>(study.blocks.size()), 0, random);
  const std::vector<int> moves = Arranged(study.order, static_cast<int>(moving.size()), rows[0], random);
  for (size_t i = 0; i < moving.size(); ++i) blocks[moving[i]] = moving[moves[i]];

  v1::CreateSessionRequest request = study.session;
  for (const int index : blocks) {
    const Block& block = study.blocks[index];
    for (int repeat = 0; repeat < block.repeats; ++repeat) {
      for (const int condition :
           Arranged(block.order, static_cast<int>(block.conditions.size()), rows[index + 1], random)) {
        for (const v1::TrialSettings& trial : block.conditions[condition].trials) *request.add_trials() = trial;
      }
    }
  }
  for (v1::TrialSettings& trial : *request.mutable_trials()) {
    for (v1::Seat& seat : *trial.mutable_seats()) {
      if (!seat.has_player()) seat.set_participant(participants[seat.station() - 1]);
    }
  }
  return request;
}

v1::StudyPlan Summarise(const Study& study) {
  v1::StudyPlan plan;
  plan.set_name(study.name);
  plan.set_description(study.description);
  plan.set_participants(study.participants);
  plan.set_asks_consent(!study.session.consent_text().empty());
  plan.set_square_rows(SquareRows(study));
  plan.set_order(Name(study.order));
  for (const auto& [name, line] : study.signature_lines) plan.add_signatures(name);
  // No one rests before their first trial.
  int64_t length_ns = -study.blocks.front().conditions.front().trials.front().script().rest_ns();
  for (const Block& block : study.blocks) {
    plan.set_trials(plan.trials() + (*plan.add_blocks() = SummariseBlock(block)).trials());
    for (const Condition& condition : block.conditions) {
      const v1::TrialSettings& trial = condition.trials.front();
      length_ns += block.repeats * (trial.duration_ns() + trial.script().rest_ns());
    }
  }
  plan.set_length_ns(length_ns);
  return plan;
}

}  // namespace mirrorlab::study
