#include "common/study/study.h"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <random>

#include "common/base/units.h"
#include "common/study/plan.h"
#include "tests/support/files.h"

namespace mirrorlab::study {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::string Example(const std::string& name) {
  return test::ReadFile(test::SourcePath("docs/examples/studies/" + name + ".toml"));
}

std::string Refusal(const std::string& text) try {
  ParseStudy(text, "s.toml");
  return "";
} catch (const std::invalid_argument& error) {
  return error.what();
}

constexpr const char* kEverything = R"(name = "Étude"
participants = 2
weights = [0.5, 0.25, 0.25]
own_colour = "#0a0B0c"
instructions = ["Bougez !", "自由に"]
questions = "q"
[phrases]
round = "Manche {round} sur {rounds}"
[[question]]
id = "q"
text = "?"
scale = [0, 9]
[[block]]
name = "b"
signature = "lib"
eta = 0.001
[[block.condition]]
name = "inherits"
[[block.condition]]
name = "afresh"
role = "follower"
preset = "leader"
hkb = [1, 2, 3, 4]
period_s = 0.02
[[block.condition]]
name = "pair"
partner = "human"
role = "leader"
presentation_delay_s = 0.15
hide_partner = true
questions = []
[[block.condition]]
name = "ring"
partner = "human"
virtual_players = 2
signature = ["a", "b"]
topology = "ring"
parameters = [{ eta = 0.01 }, { gamma = 2 }]
[[block.condition]]
name = "matrix"
virtual_players = 2
adjacency = [[0, 1, 0], [1, 0, 1], [1, 0, 0]]
)";

TEST(StudyTest, ThePapersProtocolIsThreeSolosEachAndThreeJointTrialsOfAMinute) {
  const v1::CreateSessionRequest session = SessionOf(ParseStudy(Example("paper"), ""), {"A", "B"}, {});
  std::vector<std::string> players;
  for (const v1::TrialSettings& trial : session.trials()) {
    EXPECT_EQ(trial.duration_ns(), 60 * kSecondNs);
    EXPECT_EQ(trial.kind(), trial.seats_size() == 1 ? v1::TRIAL_KIND_SOLO : v1::TRIAL_KIND_JOINT);
    players.emplace_back();
    for (const v1::Seat& seat : trial.seats()) players.back() += seat.participant() + std::to_string(seat.station());
  }
  EXPECT_THAT(players, ElementsAre("A1", "B2", "A1", "B2", "A1", "B2", "A1B2", "A1B2", "A1B2"));
  EXPECT_EQ(Summarise(ParseStudy(Example("paper"), "")).length_ns(), (6 * 60 + 5 * 20) * kSecondNs);
}

TEST(StudyTest, TheSimilarityStudyGoesThroughAllSixOrders) {
  const Study study = ParseStudy(Example("similarity"), "");
  ASSERT_EQ(SquareRows(study), 6);
  std::set<std::vector<int>> orders;
  for (int row = 0; row < 6; ++row) {
    const v1::CreateSessionRequest session = SessionOf(study, {"A"}, {.row = row});
    ASSERT_EQ(session.trials_size(), 10);
    std::vector<int> rules;
    for (int i = 4; i < 7; ++i) rules.push_back(session.trials(i).script().choices(0).rule());
    EXPECT_THAT(rules, testing::UnorderedElementsAre(1, 2, 3));
    orders.insert(rules);
  }
  EXPECT_EQ(orders.size(), 6);
}

TEST(StudyTest, AGroupMixesPlayersWithAndWithoutSignaturesAndHasARuleForDropouts) {
  const v1::CreateSessionRequest session = SessionOf(ParseStudy(Example("group"), ""), {"A", "B", "C"}, {});
  const auto mixed = std::ranges::find(session.trials(), 5, &v1::TrialSettings::seats_size);
  ASSERT_NE(mixed, session.trials().end());
  EXPECT_EQ(mixed->on_dropout(), v1::DROPOUT_RULE_CONTINUE);
  EXPECT_EQ(mixed->dropout_after_ns(), 3 * kSecondNs);
  EXPECT_THAT(mixed->seats(0).sees(), ElementsAre(2, 5));
  EXPECT_EQ(mixed->seats(3).player().law(), "adaptive");
  ASSERT_EQ(mixed->script().choices_size(), 1);
  EXPECT_EQ(mixed->script().choices(0).seat(), 5);
}

TEST(StudyTest, InnerSettingsWinAndAPresetStartsAfresh) {
  const Study study = ParseStudy(kEverything, "");
  const std::vector<Condition>& conditions = study.blocks.at(0).conditions;
  ASSERT_EQ(conditions.at(0).trials.size(), 2);
  const v1::TrialSettings& second = conditions[0].trials[1];
  EXPECT_EQ(second.seats(0).station(), 2);
  EXPECT_EQ(second.seats(0).instructions(), "自由に");
  EXPECT_EQ(second.seats(1).player().signature_name(), "lib");
  EXPECT_EQ(second.seats(1).player().parameters().at("theta_p"), 0.5);
  EXPECT_EQ(second.seats(1).player().parameters().at("eta"), 0.001);
  EXPECT_EQ(second.script().own_colour(), 0x0A0B0C);
  EXPECT_EQ(second.script().questions(0).highest(), 9);
  EXPECT_EQ(second.script().phrases().at("round"), "Manche {round} sur {rounds}");

  const v1::TrialSettings& afresh = conditions.at(1).trials[0];
  EXPECT_EQ(afresh.seats(0).role(), v1::ROLE_FOLLOWER);
  EXPECT_EQ(afresh.seats(1).role(), v1::ROLE_LEADER);
  EXPECT_EQ(afresh.seats(1).player().parameters().at("theta_p"), 0.1);
  EXPECT_EQ(afresh.seats(1).player().parameters().at("eta"), 1e-4);
  EXPECT_EQ(afresh.seats(1).player().parameters().at("omega"), 4);
  EXPECT_EQ(afresh.period_ns(), 20 * kMillisecondNs);

  ASSERT_EQ(conditions.at(2).trials.size(), 1);
  const v1::TrialSettings& pair = conditions[2].trials[0];
  EXPECT_EQ(pair.seats(0).role(), v1::ROLE_LEADER);
  EXPECT_FALSE(pair.seats(1).has_player());
  EXPECT_EQ(pair.presentation_delay_ns(), 150 * kMillisecondNs);
  EXPECT_TRUE(pair.script().hide_partner());
  EXPECT_TRUE(pair.script().questions().empty());

  const v1::TrialSettings& ring = conditions.at(3).trials.at(0);
  EXPECT_THAT(ring.seats(0).sees(), ElementsAre(2, 4));
  EXPECT_EQ(ring.seats(3).player().signature_name(), "b");
  EXPECT_EQ(ring.seats(3).player().parameters().at("gamma"), 2);
  EXPECT_THAT(conditions.at(4).trials[1].seats(2).sees(), ElementsAre(1));
  EXPECT_THAT(Summarise(study).signatures(), ElementsAre("a", "b", "lib"));
}

TEST(StudyTest, EachFaultIsNamedWithItsLine) {
  const std::string solo = "name = 's'\n[[block]]\nname = 'a'\nrole = 'solo'\n";
  const std::string joint = "name = 's'\n[[block]]\nname = 'a'\nsignature = 'x'\n";
  const std::string own = "[[block]]\nname = 'b'\nsignature = 'Most_similar'\n";
  for (const auto& [text, expected] : std::vector<std::pair<std::string, std::string>>{
           {"#", "line 1: a study needs a name"},
           {"name = 's'", "one or more blocks"},
           {"name = 's'\n[block]\nname = 'a'", "line 2: begin each block with a line [[block]]"},
           {solo + "duration_s = 60 s", "line 5: this is not TOML"},
           {solo + "duration = 60", "line 5: duration is not a key of a [[block]]"},
           {solo + "duration_s = nan", "line 5: duration_s is nan, but must be from 0.2 to 3600"},
           {solo + "repeats = 1.5", "line 5: repeats is 1.5, but must be a whole number"},
           {solo + "practice = 'yes'", "line 5: practice must be true or false"},
           {solo + "own_colour = 'red'", "line 5: own_colour is \"red\""},
           {solo + "questions = ['q']", "line 5: no [[question]] has the id \"q\""},
           {solo + "instructions = ['a', 'b']", "line 5: instructions has 2 items"},
           {solo + "instructions = 'caf\xE9'", "line 5: this is not UTF-8"},
           {solo + "weights = [1, 0, 0]", "line 5: weights applies to none of the trials"},
           {solo + "order = 'shuffled'", "line 5: this orders the block's conditions"},
           {"order = 'shuffled'\n" + solo, "line 1: this orders the blocks"},
           {"seed = 1\n" + solo, "line 1: seed has no effect"},
           {solo + "[[block]]\nname = 'a'", "line 6: an earlier [[block]] is named \"a\""},
           {solo + "[[block]]\nname = 'b'", "line 5: a virtual partner needs a signature"},
           {solo + "[[block]]\nname = 'b'\npartner = 'human'", "line 7: a human partner needs participants = 2"},
           {"participants = 2\n" + solo + "repeats = 251", "line 3: with this a session has 502 trials"},
           {solo + "[[question]]\nid = 'q'\ntext = '?'", "line 5: this question is never asked"},
           {solo + "[[question]]\nid = 'q'\ntext = '?'\nscale = [1, 10]", "line 8: scale is 10"},
           {solo + "[phrases]\nhello = ''", "line 6: hello is not a key of [phrases]"},
           {solo + "[phrases]\nlength = '{Sekunden}'", "line 6: the display cannot fill in {Sekunden}"},
           {joint + "role = 'boss'", "line 5: role is \"boss\", but must be one of: joint, solo"},
           {joint + "preset = 'x'", "line 5: there is no preset 'x'"},
           {joint + "weights = [1, 1, 1]", "line 5: the weights 1, 1 and 1 sum to 3"},
           {joint + "presentation_delay_s = 0.1", "line 5: presentation_delay_s applies to none"},
           {joint + "adjacency = [[0, 1], [1]]", "line 5: adjacency must be 2 lists of 2"},
           {joint + "adjacency = [[1, 1], [1, 0]]", "line 2: seat 1: it lists itself"},
           {joint + own, "line 5: \"b\" takes its signature from the participant's solo"},
           {fmt::format("{}practice = true\n{}", solo, own), "line 6: \"b\" takes its signature"},
           {fmt::format("{}duration_s = 0.5\n{}", solo, own), "line 6: \"b\" takes its signature"},
           {fmt::format("order = 'shuffled'\n{}{}", solo, own), "line 6: \"b\" takes its signature"},
           {solo + own + "candidates = ['one']", "line 8: list two or more candidates"},
       }) {
    EXPECT_THAT(Refusal(text), HasSubstr(expected)) << text;
  }
  EXPECT_EQ(
      Refusal("order = 'shuffled'\n" + solo + "keep_place = true\n" + own + "[[block]]\nname = 'c'\nrole = 'solo'"),
      "");
}

TEST(StudyTest, ASessionNeedsADistinctPseudonymForEachSeat) {
  const Study study = ParseStudy(Example("paper"), "");
  for (const std::vector<std::string>& names : {std::vector<std::string>{"A"}, {"A", "A"}, {"A", ""}, {"A", "A "}}) {
    EXPECT_THROW(SessionOf(study, names, {}), std::invalid_argument);
  }
}

TEST(StudyTest, WindowsAndPastedFilesReadAlikeAndTextKeepsItsNoBreakSpaces) {
  const auto session = [](const std::string& text) { return SessionOf(ParseStudy(text, ""), {"A"}, {}).DebugString(); };
  std::string windows = "\xEF\xBB\xBF";
  for (const char c : Example("similarity")) windows += c == '\n' ? "\r\n" : std::string(1, c);
  EXPECT_EQ(session(windows), session(Example("similarity")));
  const std::string block = "\nblock = [{name = 'a', role = 'solo'}]";
  EXPECT_EQ(ParseStudy("name\u00A0=\u00A0's'" + block, "").name, "s");
  EXPECT_EQ(ParseStudy("name = 'Prêt\u00A0?'" + block, "").name, "Prêt\u00A0?");
}

TEST(StudyTest, AMutatedFileIsRefusedInOneLineOrGivesASession) {
  const std::vector<std::string> pieces = {"[",  "]",    "\"", "'''",  "\n", "=",           "{",
                                           "}",  ",",    ".",  "-1",   "0",  "nan",         "1e308",
                                           "[]", "é",    "“",  "٣",    "\\", "#",           "9",
                                           "{}", "true", "\r", "\xFF", "\t", "[[block]]\n", "order = 'latin-square'\n"};
  int accepted = 0;
  for (unsigned seed = 0; seed < 3000; ++seed) {
    std::mt19937 random(seed);
    std::string text = seed % 2 == 0 ? kEverything : Example("similarity");
    for (unsigned edits = 1 + random() % 3; edits > 0; --edits) {
      const size_t at = random() % text.size();
      const size_t value = text.find("= ", at);
      const std::string& piece = pieces[random() % pieces.size()];
      if (random() % 2 == 0 && value != std::string::npos) {
        text.replace(value + 2, text.find('\n', value) - value - 2, piece);
      } else {
        text.replace(at, random() % 12, piece);
      }
    }
    if (const std::string refusal = Refusal(text); !refusal.empty()) {
      ASSERT_THAT(refusal, testing::AllOf(testing::StartsWith("s.toml"), testing::Not(HasSubstr("\n")))) << seed;
      continue;
    }
    const Study study = ParseStudy(text, "");
    std::vector<std::string> names(study.participants);
    for (size_t i = 0; i < names.size(); ++i) names[i] = std::to_string(i);
    ASSERT_GE(SessionOf(study, names, {.seed = seed}).trials_size(), Summarise(study).trials()) << seed;
    ++accepted;
  }
  EXPECT_GT(accepted, 100);
}

}  // namespace
}  // namespace mirrorlab::study
