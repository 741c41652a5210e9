#pragma once

#include <string>

#include "mirrorlab/v1/station_service.pb.h"

/// A session's state in words, for logs and lists.
namespace mirrorlab::station {

struct SessionState;

/// Such as "seat 2's sensor and seat 1's display".
std::string AwaitedInWords(const v1::SessionView& view);

/// Logs a line for the experimenter whenever the session moves on.
class Narrator {
 public:
  void Tell(const SessionState& state);

 private:
  std::string told_;
};

}  // namespace mirrorlab::station
