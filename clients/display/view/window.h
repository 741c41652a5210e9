#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>

#include "clients/display/view/scene.h"

namespace mirrorlab::display {

struct WindowOptions {
  bool fullscreen = false;
  int width = 1100, height = 620;
};

/// A key is reported once for each press, however long it is held. The pointer and the focus are the present state.
struct Input {
  bool quit = false;  ///< The window was closed.
  bool escape = false;
  bool advance = false;  ///< Space or Enter.
  std::optional<int> digit;
  /// The pointer's latest place along the track: -0.5 and 0.5 at its ends, unclamped. Empty until it is known.
  std::optional<double> pointer_x;
  bool focused = true;
};

/// The participant's window. F11 toggles full screen. Have one at a time, and use it from the main thread only.
class Window {
 public:
  /// @throws std::runtime_error if there is no screen or no font.
  explicit Window(const WindowOptions& options);
  Window(const Window&) = delete;
  ~Window();

  /// Sleeps until there is input or MonotonicNs() reaches the time. With a time in the past it only looks.
  Input Wait(int64_t until_monotonic_ns);

  /// Prepares the next frame.
  void Draw(const Scene& scene);

  /// Shows what was drawn. With vsync() it waits for the screen; without, the caller sets the pace.
  void Present();

  [[nodiscard]] bool vsync() const;

  /// The period of the screen that the window is on; that of 60 Hz where it is unknown.
  [[nodiscard]] int64_t refresh_ns() const;

  /// Such as "x11, opengl, 1920x1080, 60 Hz, vsync".
  [[nodiscard]] std::string Describe() const;

  /// Writes the last frame drawn as a BMP file. @throws std::runtime_error
  void SaveScreenshot(const std::filesystem::path& file) const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace mirrorlab::display
