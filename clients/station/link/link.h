#pragma once

#include <memory>
#include <vector>

#include "mirrorlab/v1/station_files.pb.h"

/// The way from a capture client to its display, over loopback. It is plain TCP, which costs a fraction of a gRPC
/// message for each sample. Neither end has a thread or ever waits: each is polled from its client's loop.
namespace mirrorlab::station {

class LinkSender {
 public:
  /// Listens on a free port.
  LinkSender();
  ~LinkSender();

  /// To be published through the server.
  [[nodiscard]] const v1::LocalLink& address() const;

  /// Sends to the displays that have given the secret. One that connects later is first sent the trial's recent
  /// samples, and one that does not keep up is dropped.
  void Send(const v1::LinkMessage& message, int64_t now_ns);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

class LinkReceiver {
 public:
  LinkReceiver();
  ~LinkReceiver();

  /// What has arrived. It connects to `address` when it has no link, unless that is on another machine; an empty
  /// address, as during an outage, means the last one.
  std::vector<v1::LinkMessage> Receive(const v1::LocalLink& address, int64_t now_ns);

  /// The capture client has been heard on the present connection.
  [[nodiscard]] bool linked() const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace mirrorlab::station
