#include "common/trials/own_signature.h"

#include "common/base/errors.h"
#include "common/trials/motion.h"

namespace mirrorlab::trials {

analysis::OwnSignature FindOwnSignature(store::Reader& reader, const std::string& name) {
  if (const auto entry = reader.FindSignature(name)) {
    return OwnSignatureOf(*reader.LoadSignature(entry->signature_id), name);
  }
  if (!reader.HasTrial(name)) Refuse("the own signature \"{}\" is neither in the library nor a trial", name);
  const store::Trial solo = reader.LoadTrial(name);
  if (solo.seats.size() != 1)
    Refuse("the own signature {} is a trial of {} seats, not a solo", name, solo.seats.size());
  return OwnSignatureOf(Movements(reader, solo).front(), "the solo " + name);
}

}  // namespace mirrorlab::trials
