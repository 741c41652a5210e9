#pragma once

#include "mirrorlab/v1/station_service.grpc.pb.h"
#include "server/api/context.h"
#include "server/grpc/call_queue.h"

namespace mirrorlab::server {

class StationService final : public v1::StationService::CallbackService {
 public:
  explicit StationService(const Context& server) : server_(server) {}

 private:
  grpc::ServerBidiReactor<v1::PlayRequest, v1::PlayResponse>* Play(grpc::CallbackServerContext* context) override;
  grpc::ServerUnaryReactor* ReadClock(grpc::CallbackServerContext* context, const v1::ReadClockRequest* request,
                                      v1::ReadClockResponse* response) override;

  const Context& server_;
  CallQueue joins_{2};  ///< Its own threads, so that a long export never keeps a station from rejoining.
};

}  // namespace mirrorlab::server
