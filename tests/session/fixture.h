#pragma once

#include <gmock/gmock.h>

#include "tests/session/bench.h"

namespace mirrorlab::server {

/// A Bench with clients, and all that they have heard.
class SessionTest : public testing::Test, protected Bench {
 protected:
  /// Takes turns, and commits unless the disk is stuck, until nothing is left to do.
  void Settle() {
    for (bool busy = true; busy;) {
      Effects effects = Turn();
      for (const auto& [id, message] : effects.messages) heard[id].MergeFrom(message);
      for (const auto& [id, status] : effects.closes) closed[id] = status;
      busy = (write && !disk_stuck) || effects.wake_ns == now_ns;
      if (!disk_stuck) Commit();
    }
  }

  void Join(ConnectionId id, int seat, v1::ClientKind kind = v1::CLIENT_KIND_CAPTURE) {
    v1::Hello hello;
    hello.set_kind(kind);
    hello.set_journal(std::to_string(id));
    session->Join(id, hello, seat, now_ns);
    v1::PlayRequest ready;
    ready.mutable_status()->set_ready_for_trial(1);
    session->Receive(id, ready, now_ns);
    Settle();
  }

  void Send(ConnectionId id, int64_t first, const std::vector<v1::Record>& records) {
    v1::PlayRequest message;
    message.set_first_sequence(first);
    message.mutable_records()->Add(records.begin(), records.end());
    session->Receive(id, message, now_ns);
    Settle();
  }

  void Wait(int64_t length_ns) {
    now_ns += length_ns;
    Settle();
  }

  static v1::Record EventRecord(v1::EventKind kind, int64_t t_ns) {
    v1::Record record;
    record.set_trial_number(1);
    record.mutable_event()->set_kind(kind);
    record.mutable_event()->set_t_ns(t_ns);
    return record;
  }

  bool disk_stuck = false;
  std::map<ConnectionId, v1::PlayResponse> heard;
  std::map<ConnectionId, grpc::Status> closed;
};

}  // namespace mirrorlab::server
