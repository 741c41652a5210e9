#pragma once

#include "common/store/labs.h"
#include "mirrorlab/v1/lab_service.pb.h"
#include "server/api/call.h"

/// The handlers of LabService.
namespace mirrorlab::server {

v1::Lab ToWire(const store::Lab& lab);

v1::WhoAmIResponse Handle(const Call& call, const v1::WhoAmIRequest& request);
v1::AddLabResponse Handle(const Call& call, const v1::AddLabRequest& request);
v1::ListLabsResponse Handle(const Call& call, const v1::ListLabsRequest& request);
v1::CreateTokenResponse Handle(const Call& call, const v1::CreateTokenRequest& request);
v1::ListTokensResponse Handle(const Call& call, const v1::ListTokensRequest& request);
v1::RevokeTokenResponse Handle(const Call& call, const v1::RevokeTokenRequest& request);
v1::ListAuditResponse Handle(const Call& call, const v1::ListAuditRequest& request);

v1::ShareResponse Handle(const Call& call, const v1::ShareRequest& request);
v1::EraseParticipantResponse Handle(const Call& call, const v1::EraseParticipantRequest& request);
v1::InviteResponse Handle(const Call& call, const v1::InviteRequest& request);

/// A new join code, not yet stored: NAME-xxxx-xxxx-xxxx, 60 random bits in characters that are hard to confuse.
v1::InviteResponse NewInvitation(const Context& server);

}  // namespace mirrorlab::server
