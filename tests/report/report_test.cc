#include "common/report/report.h"

#include <gmock/gmock.h>

#include "common/report/plot/markup.h"
#include "tests/support/process.h"
#include "tests/trials/stored_trials.h"

namespace mirrorlab::report {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

constexpr const char* kMarkup = "<script>\"&'\x01\xff";

Document ReportOf(std::vector<analysis::Movement> players, const trials::AnalysisOptions& options = {}) {
  Report report(options);
  report.Add(trials::AnalyzeRecording("a.csv", true, std::move(players), options));
  return report.Finish();
}

Document ReportOf(store::Reader& reader, const store::TrialFilter& filter = {}) {
  trials::Analyzer analyzer(reader, {});
  Report report({});
  for (const store::Trial& trial : reader.ListTrials(filter)) report.Add(analyzer.Analyze(trial.id));
  return report.Finish();
}

std::vector<std::string> FigureNames(const Document& document) {
  std::vector<std::string> names(document.figures.size());
  std::ranges::transform(document.figures, names.begin(), &Figure::name);
  return names;
}

void ExpectFiniteDrawing(const Document& document) {
  for (const char* word : {"nan,", ",nan", "-nan", "nan\"", "inf,", ",inf", "-inf", "inf\""}) {
    EXPECT_EQ(document.html.find(word), std::string::npos) << word;
  }
}

// An outside parser must take each figure.
void ExpectWellFormed(const Document& document) {
  ExpectFiniteDrawing(document);
  const test::TempFolder folder;
  test::Arguments command{"/usr/bin/python3", "-c",
                          "import sys, xml.etree.ElementTree as tree\nfor file in sys.argv[1:]: tree.parse(file)"};
  for (const Figure& figure : document.figures) {
    test::WriteFile(command.emplace_back(folder / figure.name), figure.Svg());
    EXPECT_THAT(figure.Svg(), HasSubstr("SYNTHETIC"));
  }
  const test::Outcome parsed = test::Execute(command);
  EXPECT_EQ(parsed.exit_code, 0) << parsed.err;
  EXPECT_THAT(document.html, HasSubstr("Synthetic"));
  for (const char* outside : {"<script", "src=", "<link", "href=\"http"}) {
    EXPECT_EQ(document.html.find(outside), std::string::npos) << outside;
  }
}

TEST(MarkupTest, TextStaysText) {
  EXPECT_EQ(plot::Escaped("<a href='x'>é&\x01\xc3"), "&lt;a href=&#39;x&#39;&gt;é&amp;\uFFFD\uFFFD");
  EXPECT_EQ(plot::Shortened("αβγδεζηθ", 5), "αβ…ηθ");
  EXPECT_EQ(plot::Shortened("αβγδε", 5), "αβγδε");
}

TEST(AxisTest, TicksAreRoundAndHoldTheData) {
  std::vector<std::string> texts;
  for (const plot::Tick& tick : plot::RoundedAxis(-0.31, 0.52, "").ticks) texts.push_back(tick.text);
  EXPECT_THAT(texts, ElementsAre("−0.4", "−0.2", "0", "0.2", "0.4", "0.6"));
  for (const double value : {0.0, -3.0, 1e25}) {
    const plot::Axis axis = plot::RoundedAxis(value, value, "");
    EXPECT_LT(axis.low, axis.high);
    EXPECT_THAT(axis.ticks.size(), testing::AllOf(testing::Ge(2), testing::Le(8)));
  }
}

TEST(ReportTest, OneTrialHasEveryFigureItsQualityAndItsStatus) {
  const test::TempFolder folder;
  store::Writer writer(folder / "lab.db");
  test::StoreTrial(writer, {.id = "solo"}, 10, {test::HumanSeat(kMarkup, test::Wander(5), 10)});
  test::StoreTrial(writer, {.id = "a", .status = store::TrialStatus::kAborted, .reason = kMarkup, .dyad = kMarkup}, 30,
                   {test::HumanSeat(kMarkup, test::Wander(1), 15), test::VirtualSeat(2)});
  writer.Transact([&] { writer.SetQuality("a", 1, {{"round_trip_ms", 48.5}, {"new_figure", 7.25}}); });

  const Document joint = ReportOf(writer.reader(), {.ids = {"a"}});
  EXPECT_THAT(FigureNames(joint), ElementsAre("positions", "velocities", "mds", "phase", "coherence"));
  EXPECT_THAT(joint.html, HasSubstr("<td>Round trip (ms)</td><td>48.5</td>"));
  EXPECT_THAT(joint.html, HasSubstr("<td>new_figure</td><td>7.25</td>"));
  EXPECT_THAT(joint.html, HasSubstr("This trial is aborted: &lt;script&gt;"));
  ExpectWellFormed(joint);

  const Document solo = ReportOf(writer.reader(), {.ids = {"solo"}});
  EXPECT_THAT(FigureNames(solo), ElementsAre("positions", "velocities"));
  EXPECT_THAT(solo.html, Not(HasSubstr("lag_s")));
  EXPECT_THAT(ReportOf(writer.reader()).html, HasSubstr("<td>a, seat 1</td><td>7.25</td><td>48.5</td>"));
}

TEST(ReportTest, SeveralTrialsSetVirtualPairsAgainstHumanOnes) {
  const test::TempFolder folder;
  store::Writer writer(folder / "lab.db");
  unsigned seed = 0;
  for (const std::string dyad : {"A", kMarkup}) {
    const auto store = [&](const std::vector<test::TestSeat>& seats) {
      test::StoreTrial(writer, {.id = std::to_string(++seed), .dyad = dyad}, 8, seats);
    };
    const auto human = [&](const char* name) { return test::HumanSeat(dyad + name, test::Wander(++seed), 8); };
    store({human("1")});
    store({human("2")});
    store({human("1"), human("2")});
    store({human("1"), test::VirtualSeat(seed)});
    for (int pair = 0; pair < 5; ++pair) store({test::VirtualSeat(seed), test::VirtualSeat(seed + 50)});
  }
  const Document document = ReportOf(writer.reader());
  EXPECT_THAT(FigureNames(document),
              ElementsAre("dyad_rms", "dyad_phase_emd", "dyad_emd", "dyad_mds", "dyad_phases", "solo_mds", "solo_emd"));
  for (const char* group : {"Human pairs", "Virtual pairs", "Human with virtual player"}) {
    EXPECT_THAT(document.figures[0].Svg(), HasSubstr(group));
  }
  ExpectWellFormed(document);
}

TEST(ReportTest, AnHourStaysSmall) {
  const Document document = ReportOf({test::Sampled(test::Wander(1), 3600, 100 * kMillisecondNs),
                                      test::Sampled(test::Wander(2), 3600, 100 * kMillisecondNs)});
  EXPECT_EQ(document.figures.size(), 4);
  EXPECT_LT(document.html.size(), 300'000);
}

TEST(ReportTest, DegenerateTrialsDrawNothingInfinite) {
  const trials::AnalysisOptions options{
      .own_signatures = {{1, trials::OwnSignatureOf(model::Signature({0, 1}, {0, 0}), "rest")}}};
  Report all(options);
  for (const double duration_s : {-1.0, 0.0, 0.01, 1.0, 2.9, 3.1}) {
    const analysis::Movement moving = test::Sampled(test::Wander(1), duration_s);
    const analysis::Movement still = test::Sampled(test::Sine(0), duration_s);
    for (const auto& players : {std::vector{moving, moving}, {still, still}, {moving, test::Losing(still, -1, 9)}}) {
      SCOPED_TRACE(duration_s);
      ExpectFiniteDrawing(ReportOf(players, options));
      all.Add(trials::AnalyzeRecording("a.csv", true, players, options));
    }
  }
  ExpectWellFormed(all.Finish());
}

}  // namespace
}  // namespace mirrorlab::report
