#include "common/report/report.h"

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "common/base/errors.h"
#include "common/base/units.h"
#include "common/report/dyad_figures.h"
#include "common/report/group_tables.h"
#include "common/report/solo_figures.h"
#include "common/report/trial_figures.h"
#include "common/report/wording.h"

namespace mirrorlab::report {
namespace {

constexpr size_t kMostListedTrials = 500;
constexpr size_t kMostMappedSolos = 100;

// The metrics in the list of trials, with their headings.
constexpr std::array<std::pair<const char*, const char*>, 8> kListedMetrics{
    {{"rms_position_error", "RMS error (tracks)"},
     {"velocity_emd", "Velocity EMD"},
     {"signature_emd_1", "EMD from σ₁"},
     {"signature_emd_2", "EMD from σ₂"},
     {"phase_mean_rad", "Phase (rad)"},
     {"phase_locking", "Phase locking"},
     {"lag_s", "Lag (s)"},
     {"analysed_s", "Time (s)"}}};

std::string StatusOf(const store::Trial& trial) {
  return store::Name(trial.status) + (trial.reason.empty() ? "" : ": " + trial.reason);
}

std::vector<std::string> ListRow(const trials::AnalyzedTrial& analyzed) {
  const store::Trial& trial = analyzed.trial;
  std::vector<std::string> row{
      trial.id, trial.dyad,
      fmt::format("{}, {}{}", store::Name(trial.kind), analyzed.stored ? Name(PlayersOf(analyzed)) : "file",
                  trial.synthetic ? ", synthetic" : "")};
  std::set<std::string> reasons;
  for (const auto& [name, heading] : kListedMetrics) {
    const analysis::Metric& metric = analyzed.measurement.Find(name);
    row.push_back(metric.value ? Rounded(*metric.value) : kNoValue);
    if (!metric.value && trial.seats.size() > 1) reasons.insert(metric.reason);
  }
  row.push_back(StatusOf(trial));
  for (const std::string& reason : reasons) row.back() += "; " + reason;
  return row;
}

// Without the columns that hold nothing.
void AddList(Page& page, Page::Rows rows) {
  std::vector<std::string> headings{"Trial", "Dyad", "Kind"};
  for (const auto& [name, heading] : kListedMetrics) headings.emplace_back(heading);
  headings.emplace_back("Status");
  for (auto column = std::ssize(headings); column-- > 0;) {
    const auto blank = [&](const auto& row) { return row[column].empty() || row[column] == kNoValue; };
    if (!std::ranges::all_of(rows, blank)) continue;
    headings.erase(headings.begin() + column);
    for (std::vector<std::string>& row : rows) row.erase(row.begin() + column);
  }
  page.Table(headings, rows);
}

Page::Rows Facts(const trials::AnalyzedTrial& analyzed) {
  const store::Trial& trial = analyzed.trial;
  Page::Rows rows{{"Trial", fmt::format("{}, {}", store::Name(trial.kind), OriginOf(analyzed))},
                  {"Status", StatusOf(trial)},
                  {"Session", trial.session_id},
                  {"Dyad", trial.dyad},
                  {"Experiment", trial.experiment},
                  {"Started (UTC)", trial.started_at},
                  {"Stored by mirrorlab", trial.software_version}};
  if (trial.presentation_delay_ns > 0) {
    rows.push_back({"Presentation delay", fmt::format("{:g} s", ToSeconds(trial.presentation_delay_ns))});
  }
  std::erase_if(rows, [](const std::vector<std::string>& row) { return row[1].empty(); });
  return rows;
}

Page::Rows PlayerFacts(const trials::AnalyzedTrial& analyzed) {
  const store::Trial& trial = analyzed.trial;
  Page::Rows rows;
  for (size_t player = 0; player < analyzed.seats.size(); ++player) {
    const int index = analyzed.seats[player] - 1;
    const analysis::OwnSignature& own = analyzed.signatures[player];
    std::string text = fmt::format("{} signature: {}.", own.velocities ? "Own" : "No own", own.source);
    if (const store::Role role = trial.seats[index].role; role != store::Role::kNone) {
      text += fmt::format(" Role: {}.", store::Name(role));
    }
    if (const auto& settings = trial.game.seats[index].player) {
      text += fmt::format(" Steps of {:g} s; {}.", ToSeconds(trial.game.period_ns), Describe(*settings));
    }
    rows.push_back({PlayerName(analyzed, player), text});
  }
  return rows;
}

void AddMetrics(Page& page, const std::vector<ShownMetric>& shown) {
  Page::Rows rows;
  for (const auto& [metric, meaning] : shown) {
    rows.push_back({meaning, metric.name, metric.value ? Rounded(*metric.value) : metric.reason});
  }
  page.Table({"Metric", "Column", "Value"}, rows);
}

void AddFigures(Page& page, std::vector<Figure> figures, const char* stamp, Document& document) {
  for (Figure& figure : figures) figure.stamp = stamp;
  page.Figures(figures);
  document.figures.insert(document.figures.end(), figures.begin(), figures.end());
}

}  // namespace

void Report::Add(const trials::AnalyzedTrial& analyzed) {
  const store::Trial& trial = analyzed.trial;
  if (++count_ == 1) first_ = analyzed;
  synthetic_ += trial.synthetic;
  simulated_ += trial.origin == store::TrialOrigin::kSimulated;
  const bool as_group = trial.seats.size() > 2 && !options_.seats;
  if (count_ <= kMostListedTrials) {
    if (as_group && trial.status == store::TrialStatus::kComplete && analyzed.group.cluster) {
      GroupSummary& summary = groups_.emplace_back(GroupSummary{analyzed.group.cluster->mean_rho});
      if (const auto& chance = analyzed.group.chance) {
        summary.chance = {chance->group.Quantile(0.05), chance->group.Quantile(0.95)};
      }
      group_rows_.push_back(GroupRow(groups_.size(), analyzed));
    } else {
      rows_.push_back(ListRow(analyzed));
    }
    for (int seat = 1; seat <= std::ssize(trial.seats); ++seat) {
      if (!trial.seats[seat - 1].quality.empty()) quality_.push_back({trial.id, seat, trial.seats[seat - 1].quality});
    }
  }
  if (trial.status != store::TrialStatus::kComplete) {
    ++unfinished_;
  } else if (analyzed.seats.size() == 2 && !as_group) {
    dyads_.Add(analyzed);
  } else if (trial.seats.size() == 1 && (solos_.size() == kMostMappedSolos || !solos_.Add(analyzed).empty())) {
    ++solos_left_out_;
  }
}

Document Report::Finish() const {
  if (!first_) Refuse("a report needs at least one trial");
  return count_ == 1 ? OfOne(*first_) : OfSeveral();
}

Document Report::OfOne(const trials::AnalyzedTrial& analyzed) const {
  Page page("Trial " + analyzed.trial.id);
  const char* stamp = "";
  if (synthetic_ > 0) {
    page.Notice("Synthetic: movement that stands for a person in this trial was generated, not recorded.");
    stamp = "SYNTHETIC";
  } else if (simulated_ > 0) {
    page.Notice("Synthetic: this trial was simulated, and its virtual players' movement is generated.");
    stamp = "SYNTHETIC (SIMULATION)";
  }
  if (unfinished_ > 0) page.Notice(fmt::format("This trial is {}. What it has is analysed.", StatusOf(analyzed.trial)));
  if (options_.as_seen) page.Notice(fmt::format("As seen on the display of seat {}.", *options_.as_seen));
  for (const std::string& warning : analyzed.group.warnings) page.Notice("Note: " + warning + ".");

  Document document;
  const bool is_group = analyzed.trial.seats.size() > 2;
  Page::Rows facts = Facts(analyzed);
  if (is_group) {
    page.Table({}, std::exchange(facts, {}));
    page.Heading(fmt::format("The group of {}", analyzed.trial.seats.size()));
    AddMetrics(page, ShownOfGroup(analyzed));
    AddFigures(page, GroupFigures(analyzed), stamp, document);
    AddSeatTable(page, analyzed);
    page.Heading("Two of its seats as a pair");
  }
  std::ranges::move(PlayerFacts(analyzed), std::back_inserter(facts));
  page.Table({}, facts);
  if (!is_group) page.Heading("Metrics");
  AddMetrics(page, is_group ? ShownOfPair(analyzed) : ShownMetrics(analyzed));

  std::vector<Figure> figures = TrialFigures(analyzed, options_.metrics);
  if (!is_group && analyzed.group.chance) figures.push_back(ChanceFigure(analyzed.group));
  if (!is_group && !figures.empty()) page.Heading("Figures");
  AddFigures(page, std::move(figures), stamp, document);
  AddQuality(page);
  page.Heading("Methods");
  page.Paragraph(Methods(options_));
  if (analyzed.trial.seats.size() > 1) page.Paragraph(GroupMethods());
  document.html = page.Html();
  return document;
}

Document Report::OfSeveral() const {
  Page page(fmt::format("Report of {} trials", count_));
  const auto notice = [&](size_t count, const std::string& text) {
    if (count > 0) page.Notice(fmt::format("{}: {} of {} trials.", text, count, count_));
  };
  notice(synthetic_, "Synthetic, with generated movement that stands for a person");
  notice(simulated_, "Simulated, with the synthetic movement of virtual players");
  notice(unfinished_, "Not complete, and so left out of the figures");
  notice(dyads_.left_out(), fmt::format("Left out of the figures, which hold {} dyads", Dyads::kMostDyads));
  notice(solos_left_out_, fmt::format("Solos left out of the map, as unusable or past its {}", kMostMappedSolos));
  if (options_.as_seen) page.Notice(fmt::format("As seen on the display of seat {}.", *options_.as_seen));

  Document document;
  for (const auto& [heading, figures] : {std::pair{"Joint trials", DyadFigures(dyads_, options_.metrics)},
                                         {"Solos", SoloFigures(solos_, options_.metrics)}}) {
    if (figures.empty()) continue;
    page.Heading(heading);
    AddFigures(page, figures, synthetic_ > 0 ? "INCLUDES SYNTHETIC MOVEMENT" : "", document);
  }
  if (count_ > kMostListedTrials) page.Notice(fmt::format("The tables list the first {} trials.", kMostListedTrials));
  if (!groups_.empty()) {
    page.Heading("Groups");
    AddFigures(page, {GroupsFigure(groups_)}, synthetic_ > 0 ? "INCLUDES SYNTHETIC MOVEMENT" : "", document);
    page.Table(GroupHeadings(), group_rows_);
  }
  if (!rows_.empty()) {
    page.Heading(groups_.empty() ? "Trials" : "Other trials");
    AddList(page, rows_);
  }
  AddQuality(page);
  page.Heading("Methods");
  page.Paragraph(Methods(options_));
  if (!groups_.empty()) page.Paragraph(GroupMethods());
  document.html = page.Html();
  return document;
}

// One trial has a column for each seat; several have a row for each.
void Report::AddQuality(Page& page) const {
  if (quality_.empty()) return;
  std::set<std::string> keys;
  for (const SeatQuality& seat : quality_) {
    for (const auto& [key, value] : seat.figures) keys.insert(key);
  }
  Page::Rows cells(count_ == 1 ? keys.size() + 1 : quality_.size() + 1);
  const auto put = [&](size_t figure, size_t seat, std::string text) {
    cells[count_ == 1 ? figure : seat].push_back(std::move(text));
  };
  put(0, 0, "");
  for (size_t i = 0; i < quality_.size(); ++i) {
    put(0, i + 1, fmt::format("{} {}", count_ == 1 ? "Seat" : quality_[i].trial_id + ", seat", quality_[i].seat));
  }
  size_t figure = 0;
  for (const std::string& key : keys) {
    put(++figure, 0, QualityHeading(key));
    for (size_t i = 0; i < quality_.size(); ++i) {
      put(figure, i + 1, quality_[i].figures.contains(key) ? Rounded(quality_[i].figures.at(key)) : kNoValue);
    }
  }
  page.Heading("Quality");
  page.Table(cells.front(), {cells.begin() + 1, cells.end()});
}

}  // namespace mirrorlab::report
