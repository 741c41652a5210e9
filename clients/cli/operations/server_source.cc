#include "clients/cli/operations/server_source.h"

#include <fstream>

#include "common/base/errors.h"
#include "common/base/scratch_folder.h"
#include "mirrorlab/v1/operations_service.grpc.pb.h"

namespace mirrorlab::cli {
namespace {

class RemoteServer final : public collect::Source {
 public:
  RemoteServer(const Place& place, std::function<bool()> stop)
      : remote_(place), stub_(remote_.channel()), stop_(std::move(stop)) {}

  [[nodiscard]] std::string name() const override {
    const Endpoint& server = remote_.endpoint();
    return server.name.empty() ? server.address : server.name + "@" + server.address;
  }

  collect::Catalogue List(const std::set<std::string>& held_ids) override {
    v1::ListOffersRequest request;
    request.mutable_held_ids()->Add(held_ids.begin(), held_ids.end());
    v1::ListOffersResponse response;
    remote_.Check(stub_.ListOffers(remote_.NewContext(kLongestCall).get(), request, &response));
    collect::Catalogue catalogue;
    for (const v1::TrialOffer& offer : response.offers()) {
      catalogue.offers.push_back({offer.trial_id(), offer.session_id(), {offer.stamp(), offer.row_count()}});
    }
    for (const v1::OfferedErasure& erasure : response.erasures()) {
      catalogue.erasures.push_back({erasure.lab_id(), erasure.trial_id(), static_cast<int>(erasure.seat()),
                                    erasure.signature_id(), erasure.created_at()});
    }
    return catalogue;
  }

  void Fetch(const std::vector<std::string>& trial_ids, const std::function<void(store::Reader&)>& take) override {
    v1::PackTrialsRequest request;
    request.mutable_trial_ids()->Add(trial_ids.begin(), trial_ids.end());
    const ScratchFolder scratch;
    const std::filesystem::path pack = scratch.path() / "pack.db";
    std::ofstream file(pack, std::ios::binary);
    const auto context = remote_.NewContext(kLongestCall);
    const auto stream = stub_.PackTrials(context.get(), request);
    for (v1::ExportTrialsResponse piece; stream->Read(&piece); file << piece.content()) {
      if (stop_()) context->TryCancel();
    }
    const grpc::Status status = stream->Finish();
    if (stop_()) return;
    remote_.Check(status);
    file.close();
    if (!file) Fail("cannot write to {}. Free some space there, or set TMPDIR.", scratch.path().parent_path().string());
    store::Reader reader(pack);
    take(reader);
  }

 private:
  static constexpr std::chrono::hours kLongestCall{2};

  Remote remote_;
  v1::OperationsService::Stub stub_;
  std::function<bool()> stop_;
};

}  // namespace

std::unique_ptr<collect::Source> ServerSource(const Place& place, std::function<bool()> stop) {
  return std::make_unique<RemoteServer>(place, std::move(stop));
}

}  // namespace mirrorlab::cli
