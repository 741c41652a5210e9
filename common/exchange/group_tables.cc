#include "common/exchange/group_tables.h"

#include <algorithm>
#include <limits>

#include "common/exchange/interruption.h"

namespace mirrorlab::exchange {
namespace {

constexpr double kNoNumber = std::numeric_limits<double>::quiet_NaN();

std::vector<double> Filled(const std::vector<std::optional<double>>& values) {
  std::vector<double> numbers(values.size());
  std::ranges::transform(values, numbers.begin(), [](const auto& value) { return value.value_or(kNoNumber); });
  return numbers;
}

formats::MatArray PairArray(const analysis::PairMatrix& matrix) {
  std::vector<std::vector<double>> columns(matrix.size());
  for (const auto& row : matrix) {
    for (size_t column = 0; column < row.size(); ++column) columns[column].push_back(row[column].value_or(kNoNumber));
  }
  return formats::MatArray::Matrix(columns);
}

std::string WhyNoTable(const analysis::Group& group) {
  return "has no synchrony: " + std::ranges::find(group.metrics, "group_synchrony", &analysis::Metric::name)->reason;
}

}  // namespace

void WritePairsHeader(formats::CsvWriter& csv) {
  csv.TextRow({"trial", "seat", "other_seat", "participant", "other_participant", "sees_other", "synchrony",
               "synchrony_p", "lag_s"});
}

void WritePairsRows(const trials::AnalyzedTrial& analyzed, formats::CsvWriter& csv) {
  const store::Trial& trial = analyzed.trial;
  const analysis::Group& group = analyzed.group;
  const std::vector<int>& seats = group.members.seats;
  for (size_t a = 0; a < seats.size(); ++a) {
    for (size_t b = 0; b < seats.size(); ++b) {
      if (a == b) continue;
      const bool sees = std::ranges::count(trial.game.seats[seats[a] - 1].sees, seats[b] - 1) > 0;
      const std::optional<double> synchrony = group.synchrony[a][b];
      csv.Text(trial.id).Integer(seats[a]).Integer(seats[b]);
      csv.Text(trial.seats[seats[a] - 1].participant).Text(trial.seats[seats[b] - 1].participant);
      analyzed.stored ? csv.Text(sees ? "TRUE" : "FALSE") : csv.Missing();
      csv.Number(synchrony);
      csv.Number(synchrony && group.chance ? analysis::PValue(group.chance->pairwise, *synchrony) : kNoNumber);
      csv.Number(group.lag_s[a][b]).EndRow();
    }
  }
}

void WriteSynchronyHeader(formats::CsvWriter& csv) {
  csv.TextRow({"trial", "t", "group_synchrony", "cluster_strength", "cluster_phase_rad"});
}

void WriteSynchronyRows(const trials::AnalyzedTrial& analyzed, formats::CsvWriter& csv) {
  const analysis::Group& group = analyzed.group;
  if (!group.cluster) return;
  for (size_t i = 0; i < group.cluster->rho.size(); ++i) {
    ThrowIfInterrupted();
    const analysis::Complex centre = group.cluster->rho[i] ? group.cluster->centre[i] : kNoNumber;
    csv.Text(analyzed.trial.id).Number(group.members.positions[0].TimeS(i)).Number(group.cluster->rho[i]);
    csv.Number(std::abs(centre)).Number(std::arg(centre)).EndRow();
  }
}

std::string WritePairs(store::Reader& reader, const store::Trial& trial, int /*seat*/, formats::CsvWriter& csv) {
  const trials::AnalyzedTrial analyzed = trials::Analyzer(reader, {}).Analyze(trial.id);
  if (analyzed.group.members.seats.empty()) return WhyNoTable(analyzed.group);
  WritePairsHeader(csv);
  WritePairsRows(analyzed, csv);
  return "";
}

std::string WriteSynchrony(store::Reader& reader, const store::Trial& trial, int /*seat*/, formats::CsvWriter& csv) {
  const trials::AnalyzedTrial analyzed = trials::Analyzer(reader, {.group = {.surrogates = 0}}).Analyze(trial.id);
  if (!analyzed.group.cluster) return WhyNoTable(analyzed.group);
  WriteSynchronyHeader(csv);
  WriteSynchronyRows(analyzed, csv);
  return "";
}

formats::MatArray GroupStruct(const analysis::Group& group) {
  using formats::MatArray;
  std::vector<double> t_s;
  for (size_t i = 0; group.cluster && i < group.cluster->rho.size(); ++i) {
    t_s.push_back(group.members.positions[0].TimeS(i));
  }
  std::string warnings;
  for (const std::string& warning : group.warnings) warnings += (warnings.empty() ? "" : "; ") + warning;
  MatArray::Fields fields{{"seats", MatArray::Column({group.members.seats.begin(), group.members.seats.end()})},
                          {"t", MatArray::Column(t_s)},
                          {"rho", MatArray::Column(group.cluster ? Filled(group.cluster->rho) : std::vector<double>())},
                          {"synchrony", PairArray(group.synchrony)},
                          {"lag_s", PairArray(group.lag_s)},
                          {"warnings", MatArray::Text(warnings)}};
  for (const analysis::Metric& metric : group.metrics) {
    fields.emplace_back(metric.name, MatArray::Number(metric.value.value_or(kNoNumber)));
  }
  return MatArray::Struct(fields);
}

}  // namespace mirrorlab::exchange
