#include "common/exchange/trial_tables.h"

#include <algorithm>
#include <limits>
#include <optional>
#include <vector>

#include "common/base/units.h"
#include "common/exchange/interruption.h"
#include "common/trials/motion.h"

namespace mirrorlab::exchange {
namespace {

std::vector<int> HumanSeats(const store::Trial& trial) {
  std::vector<int> seats;
  for (int seat = 1; seat <= std::ssize(trial.game.seats); ++seat) {
    if (!trial.game.seats[seat - 1].player) seats.push_back(seat);
  }
  return seats;
}

void WriteFrameRow(const store::Frame& frame, int seats, const std::vector<int>& humans, formats::CsvWriter& csv) {
  std::vector<const store::DrawnSeat*> dots(seats + 1);
  for (const store::DrawnSeat& drawn : frame.drawn) {
    if (drawn.seat >= 1 && drawn.seat <= seats) dots[drawn.seat] = &drawn;
  }
  csv.Number(ToSeconds(frame.t_ns));
  for (int seat = 1; seat <= seats; ++seat) dots[seat] != nullptr ? csv.Number(dots[seat]->x) : csv.Missing();
  for (const int seat : humans) {
    const store::DrawnSeat dot = dots[seat] != nullptr ? *dots[seat] : store::DrawnSeat{.lost = true};
    (dot.age_ns ? csv.Number(ToSeconds(*dot.age_ns)) : csv.Missing()).Integer(dot.lost);
  }
  csv.Integer(frame.focused).Number(ToSeconds(frame.refresh_ns)).EndRow();
}

}  // namespace

std::string PlayerLabel(const store::Trial& trial, size_t index) {
  if (const std::optional<model::Player>& player = trial.game.seats[index].player) return player->law;
  return trial.origin == store::TrialOrigin::kSimulated ? "recording" : "human";
}

void ForEachState(store::Reader& reader, const store::Trial& trial,
                  const std::function<void(double, const std::vector<model::SeatState>&)>& visit) {
  const auto pass_on = [&](const model::Boundary& boundary) {
    ThrowIfInterrupted();
    visit(ToSeconds(boundary.step * trial.game.period_ns), boundary.seats);
  };
  if (trials::HasVirtualPlayer(trial)) return reader.ForEachBoundary(trial.id, pass_on);

  model::Play play(trial.game);
  int64_t last_sample_ns = -1;
  for (const int seat : HumanSeats(trial)) {
    const std::vector<model::Sample> samples = reader.Samples(trial.id, seat);
    for (const model::Sample& sample : samples) play.Add(seat - 1, sample);
    // A seat whose samples end early counts as lost from then on, so that it does not cut the others short.
    const int64_t end_ns = samples.empty() ? -1 : samples.back().t_ns;
    play.Add(seat - 1, {.t_ns = std::max(end_ns, trial.game.duration_ns) + 1, .lost = true});
    last_sample_ns = std::max(last_sample_ns, end_ns);
  }
  while (play.Advance() && play.boundary().step * trial.game.period_ns <= last_sample_ns) {
    model::Boundary boundary = play.boundary();
    for (model::SeatState& state : boundary.seats) {
      if (state.held) state.x = state.v_per_s = std::numeric_limits<double>::quiet_NaN();
    }
    pass_on(boundary);
  }
}

std::string WriteStates(store::Reader& reader, const store::Trial& trial, int /*seat*/, formats::CsvWriter& csv) {
  csv.Text("t");
  for (size_t seat = 1; seat <= trial.seats.size(); ++seat)
    csv.Text(fmt::format("x{}", seat)).Text(fmt::format("v{}", seat));
  csv.EndRow();
  ForEachState(reader, trial, [&](double t_s, const std::vector<model::SeatState>& states) {
    csv.Number(t_s);
    for (const model::SeatState& state : states) csv.Number(state.x).Number(state.v_per_s);
    csv.EndRow();
  });
  return {};
}

std::string WriteSamples(store::Reader& reader, const store::Trial& trial, int seat, formats::CsvWriter& csv) {
  std::vector<int> seats = HumanSeats(trial);
  if (seats.empty()) return "has no human, and so no samples: csv has its virtual players";
  if (seat != 0 && std::ranges::find(seats, seat) == seats.end()) return fmt::format("has no human in seat {}", seat);
  if (seat != 0) seats = {seat};
  csv.TextRow({"t", "x", "seat", "lost", "raw", "device_ns", "station_ns", "late", "client", "sequence"});
  for (const int number : seats) {
    reader.ForEachSample(trial.id, number, [&](const store::RawSample& row) {
      ThrowIfInterrupted();
      csv.Number(ToSeconds(row.sample.t_ns)).Number(row.sample.lost ? std::nullopt : std::optional(row.sample.x));
      csv.Integer(number).Integer(row.sample.lost).Number(row.raw).Integer(row.device_ns).Integer(row.station_ns);
      csv.Integer(row.late).Integer(row.client).Integer(row.sequence).EndRow();
    });
  }
  return {};
}

std::string WriteFrames(store::Reader& reader, const store::Trial& trial, int seat, formats::CsvWriter& csv) {
  const std::vector<int> humans = HumanSeats(trial);
  const auto seats = static_cast<int>(trial.seats.size());
  if (seat == 0) seat = humans.empty() ? store::kWatcherSeat : humans[0];
  csv.Text("t");
  for (int number = 1; number <= seats; ++number) csv.Text(fmt::format("x{}", number));
  for (const int number : humans) csv.Text(fmt::format("age{}_s", number)).Text(fmt::format("lost{}", number));
  csv.TextRow({"focused", "refresh_s"});
  bool any = false;
  reader.ForEachFrame(trial.id, seat, [&](const store::Frame& frame) {
    ThrowIfInterrupted();
    WriteFrameRow(frame, seats, humans, csv);
    any = true;
  });
  if (any) return {};
  return seat == store::kWatcherSeat ? "has no frames: no display watched it"
                                     : fmt::format("has no frames from a display in seat {}", seat);
}

void WriteIndexHeader(formats::CsvWriter& csv) {
  csv.TextRow({"file", "trial", "session", "dyad", "experiment", "number", "kind", "origin", "status", "synthetic",
               "started_at", "duration_s", "period_s", "seat", "player", "participant", "role", "signature"});
}

void WriteIndexRows(const store::Trial& trial, const std::string& file, formats::CsvWriter& csv) {
  for (size_t k = 0; k < trial.seats.size(); ++k) {
    const store::SeatInfo& info = trial.seats[k];
    csv.Text(file).Text(trial.id).Text(trial.session_id).Text(trial.dyad).Text(trial.experiment).Integer(trial.number);
    csv.Text(Name(trial.kind)).Text(Name(trial.origin)).Text(Name(trial.status)).Integer(trial.synthetic);
    csv.Text(trial.started_at).Number(ToSeconds(trial.game.duration_ns)).Number(ToSeconds(trial.game.period_ns));
    csv.Integer(k + 1).Text(PlayerLabel(trial, k)).Text(info.participant).Text(Name(info.role));
    csv.Text(info.signature_name).EndRow();
  }
}

}  // namespace mirrorlab::exchange
