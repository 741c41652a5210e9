#include "clients/display/own_capture.h"

#include "clients/capture/feeds/sensor_feed.h"
#include "clients/display/pointer_source.h"

namespace mirrorlab::display {

OwnCapture::OwnCapture(station::StationOptions station, const capture::SensorOptions& sensor)
    : feed_(sensor.source == "mouse" ? capture::SensorFeed(std::make_unique<PointerSource>(pointer_x_))
                                     : capture::OpenFeed(sensor)) {
  station.markers_file.clear();  // The display writes them.
  run_ = std::async(std::launch::async, [this, station, calibration = capture::CalibrationFor(sensor, *feed_)] {
    capture::RunCapture(station, *feed_, calibration, stop_);
  });
}

bool OwnCapture::Done() {
  if (run_.valid() && run_.wait_for(std::chrono::seconds(0)) == std::future_status::ready) run_.get();
  return !run_.valid();
}

}  // namespace mirrorlab::display
