#include "clients/capture/check.h"

#include <fmt/format.h>

#include <thread>

#include "clients/station/leftovers.h"
#include "clients/station/spool.h"
#include "common/base/clock.h"
#include "common/base/errors.h"
#include "common/base/identifiers.h"
#include "common/net/channel.h"
#include "common/net/clock_sync.h"
#include "mirrorlab/v1/station_service.grpc.pb.h"

namespace mirrorlab::capture {
namespace {

void PrintCheck(const char* subject, const std::string& text) {
  fmt::print("{:<12}{}\n", subject, text);
  std::fflush(stdout);
}

void CheckSensor(const SensorOptions& options) {
  const std::unique_ptr<Feed> feed = OpenFeed(options);
  const Calibration calibration = CalibrationFor(options, *feed);
  std::vector<Stamped> readings;
  for (const int64_t end_ns = MonotonicNs() + 3 * kSecondNs; !feed->alive() && MonotonicNs() < end_ns;) {
    feed->Next(std::nullopt, readings);
  }
  readings.clear();
  const int64_t zero_ns = MonotonicNs();
  while (feed->alive() && MonotonicNs() < zero_ns + 2 * kSecondNs) feed->Next(zero_ns, readings);
  if (!feed->alive()) Fail("{}", feed->Trouble().empty() ? "the source has stopped delivering" : feed->Trouble());
  if (readings.size() < 2) Fail("the source gave {} sample(s) in two seconds", readings.size());

  int64_t longest_ns = 0;
  std::vector<double> positions;
  for (size_t i = 0; i < readings.size(); ++i) {
    if (i > 0) longest_ns = std::max(longest_ns, readings[i].station_ns - readings[i - 1].station_ns);
    if (readings[i].raw) positions.push_back(calibration.ToTrack(*readings[i].raw));
  }
  PrintCheck("Device", feed->Describe());
  PrintCheck("Rate", fmt::format("{:.0f} samples a second, at most {:.0f} ms apart",
                                 static_cast<double>(readings.size() - 1) /
                                     ToSeconds(readings.back().station_ns - readings.front().station_ns),
                                 1e3 * ToSeconds(longest_ns)));
  PrintCheck("Hand", positions.empty()
                         ? "not seen; hold one over the sensor during the check"
                         : fmt::format("seen {}% of the time, from {:+.2f} to {:+.2f} (the track is -0.50 to +0.50)",
                                       100 * positions.size() / readings.size(), std::ranges::min(positions),
                                       std::ranges::max(positions)));
}

void CheckServer(const station::StationOptions& options) {
  constexpr int kProbes = 16;
  const auto stub = v1::StationService::NewStub(net::OpenChannel(options.server, options.trust));
  net::ClockSync sync;
  int64_t slowest_ns = 0;
  for (int i = 0; i < kProbes; ++i) {
    grpc::ClientContext context;
    context.set_deadline(std::chrono::system_clock::now() + std::chrono::seconds(5));
    net::AddRoute(context, options.join_code);
    v1::ReadClockResponse response;
    const int64_t sent_ns = MonotonicNs();
    const grpc::Status status = stub->ReadClock(&context, {}, &response);
    if (!status.ok())
      Fail("cannot reach a server at {} ({})", options.server,
           net::WhyUnreachable(status.error_message(), options.trust));
    sync.Add(sent_ns, response.server_ns(), MonotonicNs());
    if (i > 0) slowest_ns = std::max(slowest_ns, MonotonicNs() - sent_ns);  // The first also connects.
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
  const net::ClockOffset clock = sync.Estimate().value();
  PrintCheck("Server", options.server + " answers");
  PrintCheck("Round trip", fmt::format("{:.1f} ms at best, {:.1f} ms at worst", 1e3 * ToSeconds(clock.round_trip_ns),
                                       1e3 * ToSeconds(slowest_ns)));
  PrintCheck("Clock",
             fmt::format("aligned with the server's to within {:.1f} ms", 1e3 * ToSeconds(clock.uncertainty_ns)));
}

void CheckSpool(const station::StationOptions& options) {
  const std::string folder = station::SpoolFolder(options);
  v1::SpoolHeader header;
  header.set_journal(NewId());
  station::Spool::Create(folder, "check-", header);
  const size_t left = station::ListSpools(folder, v1::CLIENT_KIND_CAPTURE).size() +
                      station::ListSpools(folder, v1::CLIENT_KIND_DISPLAY).size();
  PrintCheck("Spool",
             fmt::format("{} has {:.1f} GB free{}", folder,
                         static_cast<double>(std::filesystem::space(folder).available) / 1e9,
                         left == 0 ? "" : fmt::format(", and {} spool(s) in use or waiting to be sent", left)));
}

}  // namespace

void CheckStation(const station::StationOptions& station, const SensorOptions& sensor) {
  std::vector<const char*> failed;
  const auto attempt = [&](const char* subject, const std::function<void()>& check) {
    try {
      check();
    } catch (const std::exception& error) {
      PrintCheck(subject, fmt::format("FAILED: {}", error.what()));
      failed.push_back(subject);
    }
  };
  attempt("Device", [&] { CheckSensor(sensor); });
  attempt("Server", [&] { CheckServer(station); });
  attempt("Spool", [&] { CheckSpool(station); });
  if (!failed.empty()) Fail("the station is not ready: see {} above", fmt::join(failed, " and "));
}

}  // namespace mirrorlab::capture
