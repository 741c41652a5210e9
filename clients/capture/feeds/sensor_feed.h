#pragma once

#include "clients/capture/feeds/feed.h"
#include "clients/capture/sources/source.h"

namespace mirrorlab::capture {

/// Stamps a sensor's readings. After 250 ms of silence it gives a lost hand at 100 Hz, so that no trial freezes.
std::unique_ptr<Feed> SensorFeed(std::unique_ptr<Source> source);

}  // namespace mirrorlab::capture
