#include "common/wire/stored/trials.h"

#include "common/exchange/export.h"
#include "server/api/access.h"
#include "server/api/handlers.h"

namespace mirrorlab::server {

v1::ListTrialsResponse Handle(const Call& call, const v1::ListTrialsRequest& request) {
  v1::ListTrialsResponse response;
  for (const store::Trial& trial : call.reader.ListTrials(wire::FromWire(request.filter()))) {
    *response.add_trials() = wire::ToWire(trial);
  }
  return response;
}

Download Handle(const Call& call, const v1::ExportTrialsRequest& request) {
  Download download;
  if (request.one_table()) download.name += ".csv";
  exchange::Export(call.reader, wire::FromWire(request.filter()),
                   {.format = request.format(), .seat = static_cast<int>(request.seat())}, download.path());
  // By the trials' ids, since the filter may have a pseudonym.
  std::string subject = request.format() + " of";
  for (const store::Trial& trial : call.reader.ListTrials(wire::FromWire(request.filter()))) subject += " " + trial.id;
  Audit(call, "export trials", subject);
  return download;
}

}  // namespace mirrorlab::server
