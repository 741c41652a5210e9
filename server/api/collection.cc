#include "server/api/collection.h"

#include <fmt/format.h>

#include "common/base/errors.h"
#include "common/collect/source.h"
#include "server/api/access.h"

namespace mirrorlab::server {

v1::ListOffersResponse Handle(const Call& call, const v1::ListOffersRequest& request) {
  const collect::Catalogue catalogue = collect::ListOffers(call.reader.connection(), ViewerOf(call.caller),
                                                           {request.held_ids().begin(), request.held_ids().end()});
  v1::ListOffersResponse response;
  for (const collect::Offer& offer : catalogue.offers) {
    v1::TrialOffer& out = *response.add_offers();
    out.set_trial_id(offer.trial_id);
    out.set_session_id(offer.session_id);
    out.set_stamp(offer.version.stamp);
    out.set_row_count(offer.version.row_count);
  }
  for (const store::Tombstone& erasure : catalogue.erasures) {
    v1::OfferedErasure& out = *response.add_erasures();
    out.set_lab_id(erasure.lab_id);
    out.set_trial_id(erasure.trial_id);
    out.set_seat(erasure.seat);
    out.set_signature_id(erasure.signature_id);
    out.set_created_at(erasure.created_at);
  }
  return response;
}

Download Handle(const Call& call, const v1::PackTrialsRequest& request) {
  const std::vector<std::string> ids(request.trial_ids().begin(), request.trial_ids().end());
  if (ids.empty() || ids.size() > collect::kMostTrialsInAPack) {
    Refuse("a pack has from 1 to {} trials, not {}", collect::kMostTrialsInAPack, ids.size());
  }
  for (const std::string& id : ids) call.reader.KeyOf(id);
  Download download{.name = "trials.db"};
  const std::vector<std::string> packed = collect::Pack(call.reader, ids, download.path());
  Audit(call, "collect trials", fmt::to_string(fmt::join(packed, " ")));
  return download;
}

}  // namespace mirrorlab::server
