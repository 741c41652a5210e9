#include "server/grpc/call_queue.h"

#include <spdlog/spdlog.h>

#include "server/runtime/metrics.h"
#include "server/session/effects.h"

namespace mirrorlab::server {
namespace {

grpc::Status StatusOf(const std::function<void()>& work) {
  try {
    work();
    return grpc::Status::OK;
  } catch (const StatusError& error) {
    return error.status();
  } catch (const std::invalid_argument& error) {
    return {grpc::INVALID_ARGUMENT, error.what()};
  } catch (const std::exception& error) {
    spdlog::error("a call failed: {}", error.what());
    return {grpc::INTERNAL, error.what()};
  }
}

}  // namespace

void CallQueue::Run(std::function<void()> work, std::function<void(const grpc::Status&)> done) {
  if (++waiting_ > kMostWaiting) {
    --waiting_;
    metrics::CountRefusal(grpc::UNAVAILABLE);
    return done({grpc::UNAVAILABLE, "the server has too many calls waiting; try again"});
  }
  metrics::Add(metrics::Level::kWaitingCalls, 1);
  workers_.Post([this, work = std::move(work), done = std::move(done)] {
    --waiting_;
    metrics::Add(metrics::Level::kWaitingCalls, -1);
    const grpc::Status status = StatusOf(work);
    metrics::CountRefusal(status.error_code());
    done(status);
  });
}

}  // namespace mirrorlab::server
