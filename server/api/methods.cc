#include "server/api/methods.h"

#include <type_traits>

#include "common/base/errors.h"
#include "server/api/analysis.h"
#include "server/api/collection.h"
#include "server/api/handlers.h"
#include "server/api/labs.h"
#include "server/api/studies.h"

namespace mirrorlab::server {
namespace {

/// A request's type belongs to one method, in the same file.
const Method* MethodTaking(const google::protobuf::Descriptor& request) {
  for (int i = 0; i < request.file()->service_count(); ++i) {
    const google::protobuf::ServiceDescriptor& service = *request.file()->service(i);
    for (int j = 0; j < service.method_count(); ++j) {
      if (service.method(j)->input_type() == &request) return service.method(j);
    }
  }
  Fail("no method takes a {}", request.full_name());
}

template <typename Request>
RuledMethod Ruled(Rule rule) {
  return {MethodTaking(*Request::descriptor()), rule,
          [](const Call& call, const google::protobuf::Message& message) -> Reply {
            auto response = Handle(call, dynamic_cast<const Request&>(message));
            if constexpr (std::is_same_v<decltype(response), Download>) {
              return response;
            } else {
              return std::make_unique<decltype(response)>(std::move(response));
            }
          }};
}

}  // namespace

// A new RPC needs an overload of Handle and a line here. One that returns a Download streams messages with the
// fields of ExportTrialsResponse.
const std::vector<RuledMethod>& RuledMethods() {
  static const std::vector<RuledMethod> methods = {
      Ruled<v1::CreateSessionRequest>(Rule::kCreateSession),
      Ruled<v1::ListSessionsRequest>(Rule::kRead),
      Ruled<v1::AbortSessionRequest>(Rule::kWrite),
      Ruled<v1::SteerSessionRequest>(Rule::kWrite),

      Ruled<v1::ImportSignaturesRequest>(Rule::kWrite),
      Ruled<v1::ListSignaturesRequest>(Rule::kRead),
      Ruled<v1::GetSignatureRequest>(Rule::kRead),

      Ruled<v1::ListTrialsRequest>(Rule::kRead),
      Ruled<v1::ExportTrialsRequest>(Rule::kRead),

      Ruled<v1::CheckStudyRequest>(Rule::kRead),
      Ruled<v1::LoadStudyRequest>(Rule::kWrite),
      Ruled<v1::ListStudiesRequest>(Rule::kRead),
      Ruled<v1::GetStudyRequest>(Rule::kRead),
      Ruled<v1::StartStudyRequest>(Rule::kCreateSession),
      Ruled<v1::GetStudyProgressRequest>(Rule::kRead),
      Ruled<v1::ExportStudyRequest>(Rule::kRead),

      Ruled<v1::ListOffersRequest>(Rule::kRead),
      Ruled<v1::PackTrialsRequest>(Rule::kRead),

      Ruled<v1::WhoAmIRequest>(Rule::kRead),
      Ruled<v1::AddLabRequest>(Rule::kAdmin),
      Ruled<v1::ListLabsRequest>(Rule::kRead),
      Ruled<v1::CreateTokenRequest>(Rule::kWrite),
      Ruled<v1::ListTokensRequest>(Rule::kWrite),
      Ruled<v1::RevokeTokenRequest>(Rule::kWrite),
      Ruled<v1::ShareRequest>(Rule::kWrite),
      Ruled<v1::ListAuditRequest>(Rule::kRead),
      Ruled<v1::EraseParticipantRequest>(Rule::kWrite),
      Ruled<v1::InviteRequest>(Rule::kWrite),

      Ruled<v1::GetTrialMetricsRequest>(Rule::kRead),
      Ruled<v1::ExportAnalysisRequest>(Rule::kRead),
      Ruled<v1::StoreAnalysesRequest>(Rule::kWrite),
      Ruled<v1::GetSignatureMapRequest>(Rule::kRead),
      Ruled<v1::ListPresetsRequest>(Rule::kRead),
  };
  return methods;
}

}  // namespace mirrorlab::server
