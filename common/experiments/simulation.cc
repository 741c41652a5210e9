#include "common/experiments/simulation.h"

#include <algorithm>
#include <limits>

#include "common/base/units.h"
#include "common/model/topology.h"
#include "common/trials/motion.h"

namespace mirrorlab::experiments {
namespace {

int64_t DurationOf(const Setting& setting) {
  if (setting.duration_ns) return *setting.duration_ns;
  const bool recorded = setting.players.size() < setting.sources.size();
  int64_t shortest_ns = std::numeric_limits<int64_t>::max();
  for (const Source& source : setting.sources) {
    if (source.recording) shortest_ns = std::min(shortest_ns, source.recording->end_ns());
    if (!recorded && source.signature)
      shortest_ns = std::min(shortest_ns, ToNanoseconds(source.signature->duration_s()));
  }
  return shortest_ns == std::numeric_limits<int64_t>::max() ? 60 * kSecondNs : shortest_ns;
}

}  // namespace

model::Game GameOf(const Setting& setting) {
  model::Game game{setting.period_ns, DurationOf(setting), std::vector<model::Seat>(setting.sources.size())};
  if (game.seats.size() > model::kMostSimulatedSeats) model::Validate(game, model::Pace::kSimulated);
  const auto sees =
      setting.sees.empty() ? model::Topology(setting.topology, static_cast<int>(game.seats.size())) : setting.sees;
  size_t players = 0;
  for (size_t i = 0; i < game.seats.size(); ++i) {
    game.seats[i].sees = sees.at(i);
    if (setting.sources[i].recording) continue;
    const model::Player& player = setting.players.at(players++);
    game.seats[i].player = player;
    if (model::NeedsSignature(player)) game.seats[i].signature = setting.sources[i].signature;
  }
  model::Validate(game, model::Pace::kSimulated);
  return game;
}

std::optional<model::Sample> ClosingSample(const RecordedHand& recording, const model::Game& game) {
  if (recording.end_ns() >= game.duration_ns) return std::nullopt;
  return model::Sample{game.duration_ns, 0.0, true};
}

void PlayThrough(const Setting& setting, const std::function<void(model::Play&)>& visit) {
  struct Feed {
    int seat;
    const RecordedHand& recording;
    std::optional<model::Sample> closing;
    size_t next = 0;
    int64_t reached_ns = -1;
  };
  model::Play play(GameOf(setting));
  std::vector<Feed> feeds;
  for (int i = 0; i < std::ssize(setting.sources); ++i) {
    const auto& recording = setting.sources[i].recording;
    if (recording) feeds.push_back({i, *recording, ClosingSample(*recording, play.game())});
  }
  const int64_t period_ns = play.game().period_ns;
  for (int64_t t_ns = 0;; t_ns += period_ns) {
    for (Feed& feed : feeds) {
      while (feed.reached_ns < t_ns && feed.next < feed.recording.size()) {
        const model::Sample sample = feed.recording[feed.next++];
        play.Add(feed.seat, sample);
        feed.reached_ns = sample.t_ns;
      }
      if (feed.reached_ns < t_ns && feed.closing) {
        play.Add(feed.seat, *feed.closing);
        feed.closing.reset();
      }
    }
    if (!play.Advance()) return;
    visit(play);
  }
}

MovementRecorder::MovementRecorder(const Setting& setting) : movements_(std::min<size_t>(setting.sources.size(), 2)) {
  const model::Game game = GameOf(setting);
  for (size_t i = 0; i < movements_.size(); ++i) {
    if (!setting.sources[i].recording) continue;
    analysis::Movement samples = setting.sources[i].recording->Samples();
    if (const auto closing = ClosingSample(*setting.sources[i].recording, game)) samples.push_back(*closing);
    movements_[i] = trials::Cropped(std::move(samples), game.duration_ns);
  }
}

void MovementRecorder::Record(model::Play& play) {
  const model::Game& game = play.game();
  const int64_t start_ns = play.boundary().step * game.period_ns;
  for (; next_ns_ < start_ns + game.period_ns && next_ns_ <= game.duration_ns; next_ns_ += analysis::kIntervalNs) {
    for (int i = 0; i < std::ssize(movements_); ++i) {
      if (game.seats[i].player) movements_[i].push_back({next_ns_, play.Within(i, ToSeconds(next_ns_ - start_ns)).x});
    }
  }
}

}  // namespace mirrorlab::experiments
