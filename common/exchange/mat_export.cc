#include "common/exchange/mat_export.h"

#include <limits>
#include <map>
#include <string>

#include "common/base/units.h"
#include "common/exchange/group_tables.h"
#include "common/exchange/interruption.h"
#include "common/exchange/trial_tables.h"
#include "common/formats/mat/writer.h"

namespace mirrorlab::exchange {
namespace {

using formats::MatArray;

MatArray NamedNumbers(const std::map<std::string, double>& numbers) {
  MatArray::Fields fields;
  for (const auto& [name, value] : numbers) fields.emplace_back(name, MatArray::Number(value));
  return fields.empty() ? MatArray::Matrix({}) : MatArray::Struct(fields);
}

MatArray SamplesStruct(store::Reader& reader, const store::Trial& trial, int seat) {
  constexpr double kMissing = std::numeric_limits<double>::quiet_NaN();
  std::vector<double> t_s, x, raw;
  reader.ForEachSample(trial.id, seat, [&](const store::RawSample& row) {
    ThrowIfInterrupted();
    t_s.push_back(ToSeconds(row.sample.t_ns));
    x.push_back(row.sample.lost ? kMissing : row.sample.x);
    raw.push_back(row.raw.value_or(kMissing));
  });
  return MatArray::Struct({{"t", MatArray::Column(t_s)}, {"x", MatArray::Column(x)}, {"raw", MatArray::Column(raw)}});
}

MatArray SignatureStruct(const model::Signature& signature) {
  return MatArray::Struct({{"t", MatArray::Column(signature.t_s())}, {"v", MatArray::Column(signature.v_per_s())}});
}

MatArray::Fields SeatFields(store::Reader& reader, const store::Trial& trial, int number) {
  const model::Seat& seat = trial.game.seats[number - 1];
  const store::SeatInfo& info = trial.seats[number - 1];
  const MatArray none = MatArray::Matrix({});
  std::vector<double> sees;
  sees.reserve(seat.sees.size());
  for (const int index : seat.sees) sees.push_back(index + 1);
  return {{"player", MatArray::Text(PlayerLabel(trial, number - 1))},
          {"participant", MatArray::Text(info.participant)},
          {"role", MatArray::Text(Name(info.role))},
          {"sees", MatArray::Column(sees)},
          {"parameters", seat.player ? NamedNumbers(seat.player->parameters) : none},
          {"signature_name", MatArray::Text(info.signature_name)},
          {"signature", seat.signature ? SignatureStruct(*seat.signature) : none},
          {"samples", seat.player ? none : SamplesStruct(reader, trial, number)},
          {"quality", NamedNumbers(info.quality)}};
}

MatArray TrialStruct(store::Reader& reader, trials::Analyzer& analyzer, const store::Trial& trial) {
  std::vector<double> times_s;
  std::vector<std::vector<double>> x(trial.seats.size()), v(trial.seats.size());
  ForEachState(reader, trial, [&](double t_s, const std::vector<model::SeatState>& states) {
    times_s.push_back(t_s);
    for (size_t k = 0; k < x.size(); ++k) {
      x[k].push_back(states.at(k).x);
      v[k].push_back(states.at(k).v_per_s);
    }
  });
  std::vector<MatArray::Fields> seats;
  for (int seat = 1; seat <= std::ssize(trial.seats); ++seat) seats.push_back(SeatFields(reader, trial, seat));
  return MatArray::Struct(
      {{"id", MatArray::Text(trial.id)},
       {"session", MatArray::Text(trial.session_id)},
       {"dyad", MatArray::Text(trial.dyad)},
       {"experiment", MatArray::Text(trial.experiment)},
       {"number", MatArray::Number(trial.number)},
       {"kind", MatArray::Text(Name(trial.kind))},
       {"origin", MatArray::Text(Name(trial.origin))},
       {"status", MatArray::Text(Name(trial.status))},
       {"reason", MatArray::Text(trial.reason)},
       {"synthetic", MatArray::Number(trial.synthetic ? 1 : 0)},
       {"started_at", MatArray::Text(trial.started_at)},
       {"software_version", MatArray::Text(trial.software_version)},
       {"duration_s", MatArray::Number(ToSeconds(trial.game.duration_ns))},
       {"period_s", MatArray::Number(ToSeconds(trial.game.period_ns))},
       {"presentation_delay_s", MatArray::Number(ToSeconds(trial.presentation_delay_ns))},
       {"t", MatArray::Column(times_s)},
       {"x", MatArray::Matrix(x)},
       {"v", MatArray::Matrix(v)},
       {"seats", MatArray::Structs(seats)},
       {"group", seats.size() > 2 ? GroupStruct(analyzer.Analyze(trial.id).group) : MatArray::Matrix({})}});
}

}  // namespace

void WriteMat(store::Reader& reader, const std::vector<store::Trial>& trials, const std::filesystem::path& out) {
  formats::AtomicFile file(out);
  formats::MatWriter mat(file);
  trials::Analyzer analyzer(reader, {});
  const size_t digits = std::to_string(trials.size()).size();
  for (size_t k = 0; k < trials.size(); ++k) {
    const std::string name = trials.size() == 1 ? "trial" : fmt::format("trial{:0{}}", k + 1, digits);
    mat.Add(name, TrialStruct(reader, analyzer, reader.LoadTrial(trials[k].id)));
  }
  file.Commit();
}

}  // namespace mirrorlab::exchange
