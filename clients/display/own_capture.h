#pragma once

#include <cmath>
#include <future>

#include "clients/capture/capture.h"
#include "clients/capture/options.h"

namespace mirrorlab::display {

/// The capture client on a thread of the display's process, for a station that is one command. It reaches the server
/// and the display just as a separate one does.
class OwnCapture {
 public:
  /// @throws std::exception if the source cannot be opened.
  OwnCapture(station::StationOptions station, const capture::SensorOptions& sensor);
  ~OwnCapture() { stop_ = true; }

  void SetPointer(double x) { pointer_x_ = x; }

  /// True once it has ended well. Rethrows what ended it otherwise.
  bool Done();

 private:
  std::atomic<double> pointer_x_ = NAN;
  std::atomic<bool> stop_ = false;
  std::unique_ptr<capture::Feed> feed_;
  std::future<void> run_;  ///< Last, since its destructor waits for the thread.
};

}  // namespace mirrorlab::display
