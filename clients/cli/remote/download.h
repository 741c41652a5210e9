#pragma once

#include <grpcpp/impl/codegen/proto_utils.h>
#include <grpcpp/support/sync_stream.h>

#include <string>

#include "clients/cli/remote/remote.h"
#include "mirrorlab/v1/trial_service.pb.h"

namespace mirrorlab::cli {

/// Writes the file or the folder that the server sends, whole or not at all. It stops once StopRequested().
void SaveDownload(const Remote& remote, grpc::ClientReader<v1::ExportTrialsResponse>& stream, const std::string& out);

}  // namespace mirrorlab::cli
