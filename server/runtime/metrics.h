#pragma once

#include <cstdint>
#include <string>

/// What the process tells Prometheus; docs/operations.md lists the series. Like the log, there is one for the whole
/// process, and nothing reads it back. Safe from any thread.
namespace mirrorlab::server::metrics {

enum class Level { kOpenSessions, kAttendedSessions, kClients, kWaitingWrites, kWaitingCalls, kDiskFailing };
void Add(Level level, int64_t change);

/// A turn that computed steps, and the time from the event that allowed them to the handing over of their states.
void CountSteps(int steps, int64_t took_ns);
void CountCommit(int64_t took_ns);
/// A call or a client that was turned away with this gRPC status code.
void CountRefusal(int code);

/// In Prometheus's text format.
std::string Text();
inline constexpr const char* kContentType = "text/plain; version=0.0.4; charset=utf-8";

}  // namespace mirrorlab::server::metrics
