// The calls of AnalysisService that are about signatures and virtual players.

#include "common/analysis/mds.h"
#include "common/base/errors.h"
#include "common/model/presets.h"
#include "common/model/topology.h"
#include "common/trials/analyzer.h"
#include "server/api/analysis.h"

namespace mirrorlab::server {

v1::GetSignatureMapResponse Handle(const Call& call, const v1::GetSignatureMapRequest&) {
  constexpr size_t kMostOnMap = 300;  // The matrix of EMDs grows with the square.
  std::vector<store::NamedSignature> entries = call.reader.ListSignatures();
  std::ranges::stable_sort(entries, std::greater{}, &store::NamedSignature::created_at);
  v1::GetSignatureMapResponse response;
  if (entries.size() < 2) return response;
  if (entries.size() > kMostOnMap) {
    response.set_left_out(entries.size() - kMostOnMap);
    entries.resize(kMostOnMap);
  }
  std::vector<analysis::Distribution> velocities;
  velocities.reserve(entries.size());
  for (const store::NamedSignature& entry : entries) {
    velocities.push_back(*trials::OwnSignatureOf(*call.reader.LoadSignature(entry.signature_id), "").velocities);
  }
  const analysis::MdsMap map = analysis::Mds(analysis::EmdMatrix(velocities));
  for (size_t i = 0; i < entries.size(); ++i) {
    auto& point = *response.add_points();
    point.set_name(entries[i].name);
    point.set_participant(entries[i].participant);
    point.set_x(map.points[i][0]);
    point.set_y(map.points[i][1]);
  }
  if (map.explained_share) response.set_explained_share(*map.explained_share);
  return response;
}

v1::ListPresetsResponse Handle(const Call&, const v1::ListPresetsRequest& request) {
  constexpr uint32_t kMostSeatsInTopology = 32;
  if (request.seats() > kMostSeatsInTopology) {
    Refuse("a live trial has up to {} seats, not {}", kMostSeatsInTopology, request.seats());
  }
  v1::ListPresetsResponse response;
  for (const model::Preset& preset : model::Presets()) {
    v1::Preset& added = *response.add_presets();
    added.set_name(preset.name);
    added.set_description(preset.description);
    added.set_needs_signature(model::NeedsSignature(preset.player(0)));
    added.set_period_ns(preset.period_ns);
    for (const model::Player& player : preset.players) {
      v1::VirtualPlayer& settings = *added.add_players();
      settings.set_law(player.law);
      settings.mutable_parameters()->insert(player.parameters.begin(), player.parameters.end());
    }
  }
  if (request.seats() == 0) return response;
  for (const char* name : {"complete", "ring", "path", "star"}) {
    v1::Topology& topology = *response.add_topologies();
    topology.set_name(name);
    for (const std::vector<int>& seen : model::Topology(name, static_cast<int>(request.seats()))) {
      v1::Seat& seat = *topology.add_seats();
      for (const int index : seen) seat.add_sees(index + 1);
    }
  }
  return response;
}

}  // namespace mirrorlab::server
