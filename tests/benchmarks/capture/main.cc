// What the capture client costs during a trial, at 120 samples a second and with a display following it.

#include <fmt/core.h>

#include <fstream>
#include <thread>

#include "common/base/clock.h"
#include "tests/support/lab/lab.h"
#include "tests/support/leap/leap_server.h"

namespace mirrorlab::test {
namespace {

int64_t CpuNs(const Process& process) {
  clockid_t clock = 0;
  timespec time{};
  clock_getcpuclockid(process.pid(), &clock);
  clock_gettime(clock, &time);
  return time.tv_sec * 1'000'000'000 + time.tv_nsec;
}

double PeakResidentMb(const Process& process) {
  const std::string status = ReadFile(fmt::format("/proc/{}/status", process.pid()));
  return std::stod(status.substr(status.find("VmHWM:") + 6)) * 1024 / 1e6;
}

void Measure(const char* name, const Arguments& source, bool human_partner) {
  const Lab lab;
  const CreatedSession session =
      lab.Create(Arguments{"--duration", "17"} +
                 (human_partner ? Arguments{"--humans", "2"} : Arguments{"--signature", lab.Movement(1)}));
  const auto capture = lab.Capture(session.codes[0], source);
  const auto display = lab.Display(session.codes[0]);
  const auto partner =
      human_partner ? lab.Display(session.codes[1], {"--source", "replay:" + lab.Movement(1)}) : nullptr;
  lab.AwaitStored(session.trials[0], 0.5);
  const int64_t start_ns = MonotonicNs();
  const int64_t start_cpu_ns = CpuNs(*capture);
  std::this_thread::sleep_for(std::chrono::seconds(15));
  const double share =
      static_cast<double>(CpuNs(*capture) - start_cpu_ns) / static_cast<double>(MonotonicNs() - start_ns);
  fmt::print("{:36} {:5.1f}% of a core (target: under 3)  {:5.1f} MB (target: under 30)\n", name, 100 * share,
             PeakResidentMb(*capture));
}

}  // namespace
}  // namespace mirrorlab::test

int main() try {
  using namespace mirrorlab::test;
  const Arguments leap = {"--source", "leap", "--leap-library", BuildPath("tests/lib/libLeapC.so")};
  Measure("leap, against a virtual player", leap, false);
  const LeapServer service;
  Measure("leap-ws, against a virtual player", {"--source", service.source()}, false);
  Measure("leap, against a human", leap, true);
} catch (const std::exception& error) {
  std::puts(error.what());
  return 1;
}
