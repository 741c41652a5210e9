#include "common/model/presets.h"

#include "server/api/handlers.h"

namespace mirrorlab::server {

v1::ListPresetsResponse Handle(const Call& /*call*/, const v1::ListPresetsRequest& /*request*/) {
  v1::ListPresetsResponse response;
  for (const model::Preset& preset : model::Presets()) {
    v1::Preset& listed = *response.add_presets();
    listed.set_name(preset.name);
    listed.set_description(preset.description);
    listed.set_period_ns(preset.period_ns);
    listed.set_needs_signature(model::NeedsSignature(preset.player(0)));
    for (const model::Player& player : preset.players) {
      v1::VirtualPlayer& added = *listed.add_players();
      added.set_law(player.law);
      added.mutable_parameters()->insert(player.parameters.begin(), player.parameters.end());
    }
  }
  return response;
}

}  // namespace mirrorlab::server
