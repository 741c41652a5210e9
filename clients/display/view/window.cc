#include "clients/display/view/window.h"

#include <SDL.h>

#include <algorithm>
#include <thread>

#include "clients/display/view/canvas.h"
#include "clients/display/view/compose.h"
#include "clients/display/view/output.h"
#include "clients/display/view/typesetter.h"
#include "common/base/clock.h"
#include "common/base/errors.h"
#include "common/base/units.h"

namespace mirrorlab::display {
namespace {

/// By the key's place and not its symbol, since a French keyboard's digits need Shift.
std::optional<int> DigitOf(SDL_Scancode key) {
  if (key >= SDL_SCANCODE_1 && key <= SDL_SCANCODE_0) return (key - SDL_SCANCODE_1 + 1) % 10;
  if (key >= SDL_SCANCODE_KP_1 && key <= SDL_SCANCODE_KP_0) return (key - SDL_SCANCODE_KP_1 + 1) % 10;
  return std::nullopt;
}

}  // namespace

struct Window::Parts {
  explicit Parts(const WindowOptions& options) : output(options) {}

  [[nodiscard]] bool Has(Uint32 flag) const { return (SDL_GetWindowFlags(output.window()) & flag) != 0; }

  /// Takes the waiting events, but none past a key, so that two quick presses are two inputs. True if any was input.
  bool TakeEvents(Input& input) {
    bool any = false;
    for (SDL_Event event; SDL_PollEvent(&event) != 0;) {
      switch (event.type) {
        case SDL_QUIT:
          input.quit = true;
          return true;
        case SDL_KEYDOWN:
          if (event.key.repeat == 0 && TakeKey(event.key.keysym, input)) return true;
          break;
        case SDL_MOUSEMOTION:
          TakePointer(event.motion.x);
          any = true;
          break;
        case SDL_WINDOWEVENT: {
          const Uint8 kind = event.window.event;
          if (kind == SDL_WINDOWEVENT_EXPOSED || kind == SDL_WINDOWEVENT_SIZE_CHANGED) output.Invalidate();
          any = any || kind == SDL_WINDOWEVENT_FOCUS_GAINED || kind == SDL_WINDOWEVENT_FOCUS_LOST;
          break;
        }
        case SDL_RENDER_DEVICE_RESET:
          output.Invalidate();
          break;
        default:
          break;
      }
    }
    return any;
  }

  bool TakeKey(const SDL_Keysym& key, Input& input) {
    if (key.sym == SDLK_F11) output.ToggleFullscreen();
    input.escape = key.sym == SDLK_ESCAPE;
    input.advance = key.sym == SDLK_SPACE || key.sym == SDLK_RETURN || key.sym == SDLK_KP_ENTER;
    input.digit = DigitOf(key.scancode);
    return input.escape || input.advance || input.digit;
  }

  /// The track takes the same share of the window in points as in pixels.
  void TakePointer(int x_points) {
    Layout points;
    SDL_GetWindowSize(output.window(), &points.width_px, &points.height_px);
    if (points.width_px > 0) pointer_x = points.ToTrack(x_points + 0.5);
  }

  /// Returns when an event may be waiting, and at the time at the latest.
  void Sleep(int64_t until_ns) const {
    // SDL counts whole milliseconds and can overrun by one, so the last stretch is a plain sleep.
    const int64_t coarse_ms = (until_ns - MonotonicNs()) / kMillisecondNs - 1;
    if (coarse_ms > 0 && !output.headless()) {
      SDL_WaitEventTimeout(nullptr, static_cast<int>(std::min<int64_t>(coarse_ms, 1000)));
    } else {
      std::this_thread::sleep_until(MonotonicTimePoint(until_ns));
    }
  }

  Typesetter typesetter;
  Output output;
  Canvas canvas;
  std::optional<double> pointer_x;
};

Window::Window(const WindowOptions& options) : parts_(std::make_unique<Parts>(options)) {}

Window::~Window() = default;

Input Window::Wait(int64_t until_monotonic_ns) {
  Input input;
  while (!parts_->TakeEvents(input) && MonotonicNs() < until_monotonic_ns) parts_->Sleep(until_monotonic_ns);
  input.pointer_x = parts_->pointer_x;
  input.focused = parts_->output.headless() || parts_->Has(SDL_WINDOW_INPUT_FOCUS);
  return input;
}

void Window::Draw(const Scene& scene) {
  const bool playing =
      scene.screen == Screen::kCountdown || scene.screen == Screen::kPlaying || scene.screen == Screen::kHandLost;
  SDL_ShowCursor(playing ? SDL_DISABLE : SDL_ENABLE);
  const Layout layout = parts_->output.layout();
  const std::vector<Box> changed =
      parts_->canvas.Paint(layout.width_px, layout.height_px, Compose(scene, layout, parts_->typesetter));
  parts_->output.Update(parts_->canvas, changed);
}

void Window::Present() { parts_->output.Present(); }

// A window that cannot be seen has no screen to wait for.
bool Window::vsync() const { return parts_->output.vsync() && !parts_->Has(SDL_WINDOW_MINIMIZED | SDL_WINDOW_HIDDEN); }

int64_t Window::refresh_ns() const {
  SDL_DisplayMode mode{};
  const bool known = SDL_GetCurrentDisplayMode(SDL_GetWindowDisplayIndex(parts_->output.window()), &mode) == 0;
  return kSecondNs / (known && mode.refresh_rate > 0 ? mode.refresh_rate : 60);
}

std::string Window::Describe() const {
  const Output& output = parts_->output;
  const Layout layout = output.layout();
  return fmt::format("{}, {}, {}x{}, {} Hz, {}", output.driver(), output.renderer_name(), layout.width_px,
                     layout.height_px, kSecondNs / refresh_ns(), vsync() ? "vsync" : "no vsync");
}

void Window::SaveScreenshot(const std::filesystem::path& file) const {
  const Canvas& canvas = parts_->canvas;
  if (canvas.width() == 0) Fail("cannot write {}: nothing has been drawn yet", file.string());
  const std::unique_ptr<SDL_Surface, decltype(&SDL_FreeSurface)> surface(
      SDL_CreateRGBSurfaceWithFormatFrom(const_cast<uint32_t*>(canvas.At(0, 0)), canvas.width(), canvas.height(), 32,
                                         canvas.width() * 4, SDL_PIXELFORMAT_RGB888),
      SDL_FreeSurface);
  if (!surface || SDL_SaveBMP(surface.get(), file.string().c_str()) != 0) {
    Fail("cannot write {}: {}", file.string(), SDL_GetError());
  }
}

}  // namespace mirrorlab::display
