#include "common/base/errors.h"
#include "common/wire/stored/trials.h"
#include "server/api/checks.h"
#include "server/api/handlers.h"

namespace mirrorlab::server {

v1::ImportSignaturesResponse Handle(const Call& call, const v1::ImportSignaturesRequest& request) {
  std::vector<std::pair<store::NamedSignature, model::Signature>> entries;
  for (const auto& entry : request.entries()) {
    CheckLabel("a signature's name", entry.name());
    CheckLabel("a participant's pseudonym", entry.participant());
    entries.emplace_back(store::NamedSignature{.name = entry.name(), .participant = entry.participant()},
                         wire::FromWire(entry.signature()));
  }
  call.server.recorder.Commit([entries = std::move(entries)](store::Writer& writer) {
    for (const auto& [entry, signature] : entries) writer.AddSignature(entry, signature);
  });
  return {};
}

v1::ListSignaturesResponse Handle(const Call& call, const v1::ListSignaturesRequest&) {
  v1::ListSignaturesResponse response;
  for (const store::NamedSignature& entry : call.reader.ListSignatures())
    *response.add_signatures() = wire::ToWire(entry);
  return response;
}

v1::GetSignatureResponse Handle(const Call& call, const v1::GetSignatureRequest& request) {
  v1::GetSignatureResponse response;
  *response.mutable_signature() = wire::ToWire(*call.reader.LoadNamedSignature(request.name()));
  return response;
}

}  // namespace mirrorlab::server
