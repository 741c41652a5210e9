#include "common/wire/game.h"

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
    if (!seat.has_player()) continue;
    const v1::VirtualPlayer& player = seat.player();
    added.player = model::Player{player.law(), {player.parameters().begin(), player.parameters().end()}};
    if (player.has_signature()) added.signature = std::make_shared<model::Signature>(FromWire(player.signature()));
  }
  return game;
}

void ToWire(const model::Boundary& boundary, v1::Boundary& out) {
  out.set_step(boundary.step);
  for (const model::SeatState& seat : boundary.seats) {
    out.add_x(seat.x);
    out.add_v_per_s(seat.v_per_s);
    out.add_held(seat.held);
  }
}

model::Boundary FromWire(const v1::Boundary& boundary) {
  if (boundary.v_per_s_size() != boundary.x_size() || boundary.held_size() != boundary.x_size()) {
    Refuse("the boundary of step {} has lists of unequal length", boundary.step());
  }
  model::Boundary out{.step = boundary.step()};
  for (int i = 0; i < boundary.x_size(); ++i) {
    out.seats.push_back({.x = boundary.x(i), .v_per_s = boundary.v_per_s(i), .held = boundary.held(i)});
  }
  return out;
}

}  // namespace mirrorlab::wire
