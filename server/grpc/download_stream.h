#pragma once

#include <grpcpp/support/server_callback.h>

#include <fstream>

#include "server/api/handlers.h"
#include "server/grpc/call_queue.h"

namespace mirrorlab::server {

/// Makes a download off gRPC's threads and sends it piece by piece. It deletes itself when the call is done.
class DownloadStream final : public grpc::ServerWriteReactor<v1::ExportTrialsResponse> {
 public:
  DownloadStream(CallQueue& queue, std::function<Download()> make);

 private:
  void OnWriteDone(bool ok) override;
  void OnDone() override { delete this; }

  /// Runs `prepare` and reads the next piece on the queue, then writes that piece or finishes.
  void Continue(std::function<void()> prepare);
  bool ReadPiece();

  CallQueue& queue_;
  std::optional<Download> download_;
  std::vector<std::filesystem::path> files_;
  std::ifstream file_;
  v1::ExportTrialsResponse piece_;
  bool has_piece_ = false;
};

}  // namespace mirrorlab::server
