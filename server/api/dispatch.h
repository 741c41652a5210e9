#pragma once

#include <google/protobuf/descriptor.h>
#include <google/protobuf/message.h>

#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "server/api/call.h"

/// The one way in for every experimenter's call, whatever carried it.
namespace mirrorlab::server {

using Method = google::protobuf::MethodDescriptor;

/// A Download exactly when the method is server_streaming().
using Reply = std::variant<std::unique_ptr<google::protobuf::Message>, Download>;

/// Every method of every service that needs a token.
const std::vector<const Method*>& ExperimenterMethods();

/// An empty request for the method.
std::unique_ptr<google::protobuf::Message> NewRequest(const Method& method);

/// Authenticates, applies the method's rule and the rate limits, and calls its handler. It may block.
/// `authorization` is "Bearer TOKEN", and `peer` the sender's address.
/// @throws StatusError for a refusal, and std::invalid_argument for bad input.
Reply Dispatch(const Context& server, const Method& method, const std::string& authorization, const std::string& peer,
               const google::protobuf::Message& request);

}  // namespace mirrorlab::server
