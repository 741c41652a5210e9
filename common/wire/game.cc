#include "common/wire/game.h"

#include <algorithm>

#include "common/base/errors.h"

namespace mirrorlab::wire {

v1::Signature ToWire(const model::Signature& signature) {
  v1::Signature out;
  out.mutable_t_s()->Add(signature.t_s().begin(), signature.t_s().end());
  out.mutable_v_per_s()->Add(signature.v_per_s().begin(), signature.v_per_s().end());
  return out;
}

model::Signature FromWire(const v1::Signature& signature) {
  return {{signature.t_s().begin(), signature.t_s().end()}, {signature.v_per_s().begin(), signature.v_per_s().end()}};
}

v1::TrialSettings ToWire(const model::Game& game, Signatures signatures) {
  v1::TrialSettings out;
  out.set_period_ns(game.period_ns);
  out.set_duration_ns(game.duration_ns);
  for (const model::Seat& seat : game.seats) {
    v1::Seat& added = *out.add_seats();
    for (const int index : seat.sees) added.add_sees(index + 1);
    if (seat.given_up_step) added.set_given_up_step(*seat.given_up_step);
    added.set_hidden(seat.hidden);
    if (!seat.player) continue;
    v1::VirtualPlayer& player = *added.mutable_player();
    player.set_law(seat.player->law);
    player.mutable_parameters()->insert(seat.player->parameters.begin(), seat.player->parameters.end());
    if (signatures == Signatures::kWith && seat.signature) *player.mutable_signature() = ToWire(*seat.signature);
  }
  return out;
}

model::Game FromWire(const v1::TrialSettings& settings) {
  model::Game game{.period_ns = settings.period_ns(), .duration_ns = settings.duration_ns()};
  for (const v1::Seat& seat : settings.seats()) {
    model::Seat& added = game.seats.emplace_back();
    for (const uint32_t number : seat.sees()) added.sees.push_back(static_cast<int>(number - 1));
    if (seat.has_given_up_step()) added.given_up_step = seat.given_up_step();
    added.hidden = seat.hidden();
    if (!seat.has_player()) continue;
    const v1::VirtualPlayer& player = seat.player();
    added.player = model::Player{player.law(), {player.parameters().begin(), player.parameters().end()}};
    if (player.has_signature()) added.signature = std::make_shared<model::Signature>(FromWire(player.signature()));
  }
  return game;
}

void ToWire(const model::Boundary& boundary, v1::Boundary& out) {
  out.set_step(boundary.step);
  const bool any_gone = std::ranges::any_of(boundary.seats, &model::SeatState::gone);
  const bool any_memory = std::ranges::any_of(
      boundary.seats, [](const model::SeatState& seat) { return seat.memory != model::SeatState{}.memory; });
  for (const model::SeatState& seat : boundary.seats) {
    out.add_x(seat.x);
    out.add_v_per_s(seat.v_per_s);
    out.add_held(seat.held);
    if (any_gone) out.add_gone(seat.gone);
    if (any_memory) out.mutable_memory()->Add(seat.memory.begin(), seat.memory.end());
  }
}

model::Boundary FromWire(const v1::Boundary& boundary) {
  const int seats = boundary.x_size();
  if (boundary.v_per_s_size() != seats || boundary.held_size() != seats ||
      (!boundary.gone().empty() && boundary.gone_size() != seats) ||
      (!boundary.memory().empty() && boundary.memory_size() != 2 * seats)) {
    Refuse("the boundary of step {} has lists of unequal length", boundary.step());
  }
  model::Boundary out{.step = boundary.step()};
  for (int i = 0; i < seats; ++i) {
    out.seats.push_back({.x = boundary.x(i), .v_per_s = boundary.v_per_s(i), .held = boundary.held(i)});
    out.seats[i].gone = !boundary.gone().empty() && boundary.gone(i);
    if (!boundary.memory().empty()) out.seats[i].memory = {boundary.memory(2 * i), boundary.memory(2 * i + 1)};
  }
  return out;
}

}  // namespace mirrorlab::wire
