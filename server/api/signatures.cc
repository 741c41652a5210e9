#include "common/base/errors.h"
#include "common/wire/stored/trials.h"
#include "server/api/access.h"
#include "server/api/checks.h"
#include "server/api/handlers.h"

namespace mirrorlab::server {

v1::ImportSignaturesResponse Handle(const Call& call, const v1::ImportSignaturesRequest& request) {
  std::vector<std::pair<store::NamedSignature, model::Signature>> entries;
  for (const auto& entry : request.entries()) {
    CheckLabel("a signature's name", entry.name());
    CheckLabel("a participant's pseudonym", entry.participant());
    entries.emplace_back(
        store::NamedSignature{.name = entry.name(), .participant = entry.participant(), .lab_id = call.caller.lab_id},
        wire::FromWire(entry.signature()));
  }
  call.server.recorder.Commit([entries = std::move(entries), caller = call.caller](store::Writer& writer) {
    for (const auto& [entry, signature] : entries) {
      writer.AddSignature(entry, signature);
      Audit(writer, caller, "import signature",
            writer.reader().FindSignatureOf(entry.lab_id, entry.name).value_or(entry).signature_id);
    }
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
  Audit(call, "export signature",
        call.reader.FindSignature(request.name()).value_or(store::NamedSignature()).signature_id);
  return response;
}

}  // namespace mirrorlab::server
