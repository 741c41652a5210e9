#pragma once

#include <string>

#include "tests/support/image.h"
#include "tests/support/process.h"

namespace mirrorlab::test {

/// An X server of the test's own, without a window manager. The display's window fills it at the default size.
class Xvfb {
 public:
  explicit Xvfb(int width = 1100, int height = 620);
  ~Xvfb();

  /// What a program needs to open its window here.
  [[nodiscard]] Environment environment() const { return {{"DISPLAY", display_}, {"SDL_VIDEODRIVER", "x11"}}; }

  void MovePointer(int x, int y) const;
  /// By X's name for it, such as "Escape", "space" or "7".
  void PressKey(const std::string& key) const;
  /// The whole screen at one instant, without the pointer.
  [[nodiscard]] Image Screenshot() const;

 private:
  std::string RunClient(const Arguments& arguments) const;

  Process server_;
  std::string display_;
};

}  // namespace mirrorlab::test
