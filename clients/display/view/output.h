#pragma once

#include <memory>
#include <string>
#include <vector>

#include "clients/display/view/canvas.h"
#include "clients/display/view/layout.h"
#include "clients/display/view/window.h"

struct SDL_Renderer;
struct SDL_Texture;
struct SDL_Window;

namespace mirrorlab::display {

/// SDL's video system and a window in it. A canvas reaches the screen through the graphics card, in step with the
/// screen, or where there is no card by plain copying.
class Output {
 public:
  /// @throws std::runtime_error if there is no screen.
  explicit Output(const WindowOptions& options);

  /// Hands over the parts of the canvas that changed.
  void Update(const Canvas& canvas, const std::vector<Box>& changed);
  void Present();
  void ToggleFullscreen();
  /// Makes the next Update hand over everything, after the system has lost the window's content.
  void Invalidate() { stale_ = true; }

  /// In pixels, of which a high-DPI screen has several for each of the window's points.
  [[nodiscard]] Layout layout() const;
  [[nodiscard]] SDL_Window* window() const { return window_.get(); }
  /// Whether the driver shows nothing and has no input, as SDL_VIDEODRIVER=dummy.
  [[nodiscard]] bool headless() const { return driver_ == "dummy" || driver_ == "offscreen" || driver_ == "evdev"; }
  [[nodiscard]] bool vsync() const { return vsync_; }
  [[nodiscard]] const std::string& driver() const { return driver_; }
  [[nodiscard]] const std::string& renderer_name() const { return renderer_name_; }

 private:
  struct Video {
    Video();
    Video(const Video&) = delete;
    ~Video();
  };
  struct Destroy {
    void operator()(SDL_Window* window) const;
    void operator()(SDL_Renderer* renderer) const;
    void operator()(SDL_Texture* texture) const;
  };

  void OpenWindow(const WindowOptions& options);
  bool OpenRenderer(bool even_if_emulated);

  Video video_;
  std::string driver_;
  std::string renderer_name_ = "software";
  std::unique_ptr<SDL_Window, Destroy> window_;
  std::unique_ptr<SDL_Renderer, Destroy> renderer_;
  std::unique_ptr<SDL_Texture, Destroy> texture_;
  Box extent_;
  Box windowed_;  ///< Where the window returns to from full screen.
  std::vector<Box> unshown_;
  bool stale_ = true;
  bool vsync_ = false;
};

}  // namespace mirrorlab::display
