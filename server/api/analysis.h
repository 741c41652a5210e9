#pragma once

#include "mirrorlab/v1/analysis_service.pb.h"
#include "server/api/call.h"

/// The calls of AnalysisService; see handlers.h.
namespace mirrorlab::server {

v1::GetTrialMetricsResponse Handle(const Call& call, const v1::GetTrialMetricsRequest& request);
Download Handle(const Call& call, const v1::ExportAnalysisRequest& request);
v1::StoreAnalysesResponse Handle(const Call& call, const v1::StoreAnalysesRequest& request);
v1::GetSignatureMapResponse Handle(const Call& call, const v1::GetSignatureMapRequest& request);
v1::ListPresetsResponse Handle(const Call& call, const v1::ListPresetsRequest& request);

}  // namespace mirrorlab::server
