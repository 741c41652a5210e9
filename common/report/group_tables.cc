#include "common/report/group_tables.h"

#include <fmt/core.h>

#include <algorithm>

#include "common/report/wording.h"

namespace mirrorlab::report {
namespace {

std::string SeatsSeen(const store::Trial& trial, int seat) {
  const std::vector<int>& sees = trial.game.seats[seat - 1].sees;
  if (sees.size() + 1 == trial.seats.size()) return "all";
  std::string text;
  for (const int index : sees) text += fmt::format("{}{}", text.empty() ? "" : ", ", index + 1);
  return text.empty() ? "nobody" : text;
}

}  // namespace

void AddSeatTable(Page& page, const trials::AnalyzedTrial& analyzed) {
  const store::Trial& trial = analyzed.trial;
  const analysis::Group& group = analyzed.group;
  Page::Rows rows;
  for (int seat = 1; seat <= std::ssize(trial.seats); ++seat) {
    const auto& player = trial.game.seats[seat - 1].player;
    std::vector<std::string>& row = rows.emplace_back(1, std::to_string(seat));
    if (analyzed.stored) {
      const std::string who = WhoIsIn(trial, seat);
      row.insert(row.end(), {who.empty() ? "human" : who, player ? player->law : "", SeatsSeen(trial, seat)});
    }
    const size_t member = std::ranges::find(group.members.seats, seat) - group.members.seats.begin();
    if (group.cluster && member < group.members.seats.size()) {
      const analysis::Complex mean = group.cluster->members[member];
      row.insert(row.end(), {fmt::format("{:.3f}", std::abs(mean)), fmt::format("{:+.3f}", std::arg(mean))});
    } else {
      row.insert(row.end(), 2, kNoValue);
    }
  }
  std::vector<std::string> headings{"Seat", "Synchrony with the group", "Phase ahead of the group (rad)"};
  if (analyzed.stored) headings.insert(headings.begin() + 1, {"Who", "Law", "Sees"});
  page.Table(headings, rows);
}

std::vector<std::string> GroupHeadings() {
  return {"Row", "Trial", "Condition", "Seats", "Pairwise synchrony", "Mean ρ", "Chance", "p", "Notes"};
}

std::vector<std::string> GroupRow(size_t number, const trials::AnalyzedTrial& analyzed) {
  std::vector<std::string> row{std::to_string(number), analyzed.trial.id, analyzed.trial.condition};
  for (const char* name :
       {"group_size", "pairwise_synchrony", "group_synchrony", "chance_group_synchrony", "synchrony_p"}) {
    const auto value = std::ranges::find(analyzed.group.metrics, name, &analysis::Metric::name)->value;
    row.push_back(value ? Rounded(*value) : kNoValue);
  }
  std::string& notes = row.emplace_back();
  for (const std::string& warning : analyzed.group.warnings) notes += (notes.empty() ? "" : "; ") + warning;
  return row;
}

}  // namespace mirrorlab::report
