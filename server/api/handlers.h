#pragma once

#include "mirrorlab/v1/session_service.pb.h"
#include "mirrorlab/v1/signature_service.pb.h"
#include "mirrorlab/v1/trial_service.pb.h"
#include "server/api/call.h"

/// The experimenter's calls, apart from any transport. They may block. Bad input throws std::invalid_argument, and
/// another refusal StatusError.
namespace mirrorlab::server {

/// What a session that follows a study's plan has besides.
struct StudyStamp {
  std::string study_id;
  int version = 0;
  /// Runs in the transaction that stores the session.
  std::function<void(store::Writer&, const std::string& session_id)> also;
};
v1::CreateSessionResponse CreateSession(const Call& call, const v1::CreateSessionRequest& request,
                                        const StudyStamp& study);

v1::CreateSessionResponse Handle(const Call& call, const v1::CreateSessionRequest& request);
v1::ListSessionsResponse Handle(const Call& call, const v1::ListSessionsRequest& request);
v1::AbortSessionResponse Handle(const Call& call, const v1::AbortSessionRequest& request);
v1::SteerSessionResponse Handle(const Call& call, const v1::SteerSessionRequest& request);

v1::ImportSignaturesResponse Handle(const Call& call, const v1::ImportSignaturesRequest& request);
v1::ListSignaturesResponse Handle(const Call& call, const v1::ListSignaturesRequest& request);
v1::GetSignatureResponse Handle(const Call& call, const v1::GetSignatureRequest& request);

v1::ListTrialsResponse Handle(const Call& call, const v1::ListTrialsRequest& request);
Download Handle(const Call& call, const v1::ExportTrialsRequest& request);

}  // namespace mirrorlab::server
