#include "common/study/condition.h"

#include <algorithm>

#include "common/formats/text.h"
#include "common/model/topology.h"
#include "common/study/players.h"
#include "common/wire/game.h"

namespace mirrorlab::study {
namespace {

/// Who sits in each of a condition's trials.
struct Seating {
  int humans = 1;
  int players = 0;
  int leader = 0;  ///< A seat's number, or 0 for none.
  [[nodiscard]] int seats() const { return humans + players; }
};

Seating SeatingOf(const Settings& settings, int participants) {
  const std::string_view role = settings["role"].Word({"joint", "solo", "leader", "follower"});
  if (role == "solo") return {};
  const Value partner = settings["partner"];
  const bool together =
      partner ? partner.Word({"human", "virtual"}) == "human" : participants > 1 && !settings.Has("signature");
  if (together && participants == 1) {
    RefuseAt(*partner.node, "a human partner needs participants = 2 or more at the top of the file");
  }
  Seating seating{.humans = together ? participants : 1};
  const int fewest = together ? 0 : 1;
  seating.players =
      static_cast<int>(settings["virtual_players"].Whole(fewest, model::kMostLiveSeats - seating.humans, fewest));
  if (role == "leader") seating.leader = 1;
  if (role == "follower") seating.leader = static_cast<int>(settings["leader_seat"].Whole(2, seating.seats(), 2));
  return seating;
}

std::vector<std::vector<int>> AdjacencyOf(const Value& matrix, int seats) {
  const auto items = [&](const Value& list) {
    if (list.node->is_array() && std::ssize(list.Items()) == seats) return list.Items();
    RefuseAt(*list.node, "adjacency must be {0} lists of {0} zeros and ones: a row for each seat, humans first", seats);
  };
  std::vector<std::vector<int>> sees;
  for (const Value& row : items(matrix)) {
    sees.emplace_back();
    int other = 0;
    for (const Value& cell : items(row)) {
      if (cell.Whole(0, 1, 0) == 1) sees.back().push_back(other);
      ++other;
    }
  }
  return sees;
}

/// For each seat, those that it sees.
std::vector<std::vector<int>> GraphOf(const Settings& settings, int seats) {
  std::vector<std::vector<int>> sees = model::Topology("complete", seats);
  if (seats == 1) return sees;
  Value innermost;
  for (size_t level = 0; level < settings.depth(); ++level) {
    const Value topology = settings.At(level, "topology");
    const Value adjacency = settings.At(level, "adjacency");
    if (topology && adjacency) RefuseAt(*adjacency.node, "give either a topology or an adjacency matrix");
    if (topology || adjacency) innermost = topology ? topology : adjacency;
  }
  if (!innermost) return sees;
  if (innermost.key == "adjacency") return AdjacencyOf(innermost, seats);
  return formats::AtLineOf(*innermost.node, [&] { return model::Topology(AsWord(innermost.Label()), seats); });
}

model::Game GameOf(const Settings& settings, const Seating& seating) {
  model::Game game{.period_ns = 10 * kMillisecondNs,
                   .duration_ns = settings["duration_s"].Nanoseconds(0.2, ToSeconds(model::kLongestLiveNs), 60),
                   .seats = std::vector<model::Seat>(seating.humans)};
  const bool virtual_leader = seating.leader > seating.humans && seating.players == 1;
  AddVirtualSeats(settings, seating.players,
                  seating.leader == 0 ? "improviser"
                  : virtual_leader    ? "leader"
                                      : "follower",
                  game);
  const std::vector<std::vector<int>> sees = GraphOf(settings, seating.seats());
  for (size_t i = 0; i < sees.size(); ++i) game.seats[i].sees = sees[i];
  formats::AtLineOf(settings.innermost(), [&] { model::Validate(game, model::Pace::kLive); });
  return game;
}

void CompleteScript(const Settings& settings, const Seating& seating, const Questions& questions, v1::Script& script) {
  script.set_rest_ns(settings["rest_s"].Nanoseconds(0, 3600, 0));
  for (const Value& item : settings["questions"].Items()) {
    const std::string id = item.Label();
    if (!questions.contains(id)) RefuseAt(*item.node, "no [[question]] has the id \"{}\"", formats::Excerpt(id));
    if (std::ranges::count(script.questions(), id, &v1::Question::id) > 0) {
      RefuseAt(*item.node, "the question \"{}\" is listed twice", id);
    }
    *script.add_questions() = questions.at(id);
  }
  if (const Value colour = settings["own_colour"]) script.set_own_colour(colour.Colour());
  if (seating.seats() == 1) return;
  if (const Value colour = settings["partner_colour"]) script.set_partner_colour(colour.Colour());
  script.set_hide_partner(settings["hide_partner"].Flag(false));
}

}  // namespace

std::vector<v1::TrialSettings> TrialsOf(const Settings& settings, v1::Script script, const Questions& questions,
                                        Study& study) {
  const Seating seating = SeatingOf(settings, study.participants);
  CompleteScript(settings, seating, questions, script);
  constexpr size_t kLargestScriptBytes = 50'000;  // Half of the server's limit, which also holds the candidates.
  if (script.ByteSizeLong() > kLargestScriptBytes) {
    RefuseAt(settings.innermost(), "a trial's questions and phrases may have {} bytes in all", kLargestScriptBytes);
  }
  v1::TrialSettings shared = wire::ToWire(GameOf(settings, seating), wire::Signatures::kWithout);
  *shared.mutable_script() = std::move(script);
  shared.set_kind(seating.seats() == 1  ? v1::TRIAL_KIND_SOLO
                  : seating.leader == 0 ? v1::TRIAL_KIND_JOINT
                                        : v1::TRIAL_KIND_LEADER_FOLLOWER);
  if (seating.humans > 1) shared.set_presentation_delay_ns(settings["presentation_delay_s"].Nanoseconds(0, 2, 0));
  const std::string_view rule = settings["on_dropout"].Word({"wait", "end", "continue"});
  shared.set_on_dropout(rule == "wait"  ? v1::DROPOUT_RULE_WAIT
                        : rule == "end" ? v1::DROPOUT_RULE_END
                                        : v1::DROPOUT_RULE_CONTINUE);
  if (rule != "wait") shared.set_dropout_after_ns(settings["dropout_after_s"].Nanoseconds(1, 3600, 5));
  for (int i = 0; i < seating.seats() && seating.leader != 0; ++i) {
    shared.mutable_seats(i)->set_role(i + 1 == seating.leader ? v1::ROLE_LEADER : v1::ROLE_FOLLOWER);
  }

  std::vector<v1::TrialSettings> trials(study.participants / seating.humans, shared);
  int station = 0;
  for (v1::TrialSettings& trial : trials) {
    for (int i = 0; i < seating.humans; ++i) {
      constexpr size_t kLongestBytes = 4000;
      v1::Seat& seat = *trial.mutable_seats(i);
      seat.set_instructions(
          settings["instructions"].For(station, study.participants, "participant").Prose(kLongestBytes));
      seat.set_station(++station);
    }
    AssignSignatures(settings, trial, study.signature_lines);
  }
  return trials;
}

}  // namespace mirrorlab::study
