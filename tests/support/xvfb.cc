#include "tests/support/xvfb.h"

#include <csignal>
#include <cstring>

#include "common/base/errors.h"

namespace mirrorlab::test {

Xvfb::Xvfb(int width, int height)
    : server_({"Xvfb", "-displayfd", "1", "-screen", "0", fmt::format("{}x{}x24", width, height), "-nolisten", "tcp",
               "-noreset"}) {
  Eventually([this] { return server_.out().ends_with('\n') || server_.Wait(0); });
  const std::string number = server_.out();
  if (!number.ends_with('\n')) Fail("Xvfb did not start (is the package xvfb installed?): {}", server_.err());
  display_ = fmt::format(":{}", std::stoi(number));
}

Xvfb::~Xvfb() {
  server_.Signal(SIGTERM);  // So that it removes its socket.
  server_.Wait(10);
}

std::string Xvfb::RunClient(const Arguments& arguments) const {
  const Outcome outcome = Execute(arguments, environment(), 60);
  if (outcome.exit_code != 0) Fail("{} ended with {}: {}", arguments[0], outcome.exit_code, outcome.err);
  return outcome.out;
}

void Xvfb::MovePointer(int x, int y) const {
  RunClient({"xdotool", "mousemove", std::to_string(x), std::to_string(y)});
}

void Xvfb::PressKey(const std::string& key) const { RunClient({"xdotool", "key", key}); }

Image Xvfb::Screenshot() const {
  const std::string dump = RunClient({"xwd", "-root", "-silent"});
  // The header is a row of big-endian numbers, which X11/XWDFile.h names. A table of colours follows it.
  const auto field = [&](int index) {
    size_t value = 0;
    for (int i = 0; i < 4; ++i) value = value << 8 | static_cast<uint8_t>(dump.at(4 * index + i));
    return value;
  };
  Image image{static_cast<int>(field(4)), static_cast<int>(field(5))};
  const size_t start = field(0) + 12 * field(19);
  const size_t pixel_bytes = field(11) / 8;
  const size_t pitch = field(12);
  if (field(7) != 0 || pixel_bytes < 3 || dump.size() < start + pitch * image.height) Fail("xwd's format is unknown");
  image.pixels.resize(static_cast<size_t>(image.width) * image.height);
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      std::memcpy(&image.pixels[y * image.width + x], &dump[start + y * pitch + x * pixel_bytes], 3);
    }
  }
  return image;
}

}  // namespace mirrorlab::test
