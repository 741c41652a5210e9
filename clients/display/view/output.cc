#include "clients/display/view/output.h"

#include <SDL.h>
#include <SDL_opengl.h>

#include <algorithm>
#include <filesystem>
#include <string_view>

#include "clients/display/view/x11_errors.h"
#include "common/base/errors.h"

namespace mirrorlab::display {
namespace {

std::string_view Variable(const char* name) {
  const char* value = SDL_getenv(name);
  return value == nullptr ? "" : value;
}

/// Spares loading an emulated OpenGL, which is large and slow, only to find out what it is.
bool MayHaveGraphicsCard() {
  if (std::string_view(SDL_GetPlatform()) != "Linux") return true;
  std::error_code ignored;
  return std::filesystem::exists("/dev/dri", ignored) || std::filesystem::exists("/dev/nvidiactl", ignored) ||
         std::filesystem::exists("/dev/dxg", ignored);
}

bool OpenGlIsEmulated() {
  const auto get_string = reinterpret_cast<decltype(&glGetString)>(SDL_GL_GetProcAddress("glGetString"));
  const GLubyte* name = get_string == nullptr ? nullptr : get_string(GL_RENDERER);
  if (name == nullptr) return false;
  const std::string_view text = reinterpret_cast<const char*>(name);
  return std::ranges::any_of(std::initializer_list<const char*>{"llvmpipe", "softpipe", "Software", "GDI Generic"},
                             [&](const char* word) { return text.find(word) != std::string_view::npos; });
}

[[noreturn]] void FailForLackOfScreen(std::string_view reason) {
  Fail("there is no screen to draw on ({}): run this on a desktop, or set SDL_VIDEODRIVER=dummy to show nothing",
       reason);
}

SDL_Rect ToRect(const Box& box) { return {box.left, box.top, box.right - box.left, box.bottom - box.top}; }

}  // namespace

Output::Video::Video() {
  if (!MayHaveGraphicsCard() && Variable("SDL_VIDEODRIVER").empty() && Variable("DISPLAY").empty() &&
      Variable("WAYLAND_DISPLAY").empty()) {
    FailForLackOfScreen("neither DISPLAY nor WAYLAND_DISPLAY is set");
  }
  ForgiveLateX11WakeUps();
  SDL_SetMainReady();
  SDL_SetHintWithPriority(SDL_HINT_NO_SIGNAL_HANDLERS, "1", SDL_HINT_OVERRIDE);
  SDL_SetHint(SDL_HINT_VIDEO_MINIMIZE_ON_FOCUS_LOSS, "0");
  SDL_SetHint("SDL_WINDOWS_DPI_SCALING", "1");
  if (SDL_InitSubSystem(SDL_INIT_VIDEO) != 0) FailForLackOfScreen(SDL_GetError());
}

Output::Video::~Video() { SDL_Quit(); }

void Output::Destroy::operator()(SDL_Window* window) const { SDL_DestroyWindow(window); }
void Output::Destroy::operator()(SDL_Renderer* renderer) const { SDL_DestroyRenderer(renderer); }
void Output::Destroy::operator()(SDL_Texture* texture) const { SDL_DestroyTexture(texture); }

Output::Output(const WindowOptions& options) : driver_(SDL_GetCurrentVideoDriver()) {
  if (headless() && Variable("SDL_VIDEODRIVER").empty()) FailForLackOfScreen("no X11 or Wayland server answers");
  SDL_DisableScreenSaver();
  const std::string_view asked = Variable("SDL_RENDER_DRIVER");
  // The other drivers have no way to the screen but a renderer.
  const bool can_copy = headless() || driver_ == "x11" || driver_ == "windows";
  const bool insist = !can_copy || (!asked.empty() && asked != "software");
  if (!headless() && (insist || (asked.empty() && MayHaveGraphicsCard()))) {
    OpenWindow(options);
    if (!OpenRenderer(insist)) window_.reset();
  }
  if (!window_) {
    if (can_copy) SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
    OpenWindow(options);
    if (SDL_GetWindowSurface(window()) == nullptr) Fail("cannot draw in the window: {}", SDL_GetError());
  }
  SDL_StopTextInput();  // Or an input method would take the keys.
  if (options.fullscreen) ToggleFullscreen();
}

void Output::ToggleFullscreen() {
  // A bare X server, as on a kiosk, has no window manager to resize the window, so we also do that ourselves.
  const auto place = [&](const SDL_Rect& rect) {
    if (driver_ != "x11" || SDL_RectEmpty(&rect) == SDL_TRUE) return;
    SDL_SetWindowSize(window(), rect.w, rect.h);
    SDL_SetWindowPosition(window(), rect.x, rect.y);
  };
  if ((SDL_GetWindowFlags(window()) & SDL_WINDOW_FULLSCREEN) != 0) {
    SDL_SetWindowFullscreen(window(), 0);
    place(ToRect(windowed_));
    return;
  }
  SDL_Rect rect{};
  SDL_GetWindowPosition(window(), &rect.x, &rect.y);
  SDL_GetWindowSize(window(), &rect.w, &rect.h);
  windowed_ = {rect.x, rect.y, rect.x + rect.w, rect.y + rect.h};
  if (SDL_GetDisplayBounds(SDL_GetWindowDisplayIndex(window()), &rect) == 0) place(rect);
  SDL_SetWindowFullscreen(window(), SDL_WINDOW_FULLSCREEN_DESKTOP);
}

void Output::OpenWindow(const WindowOptions& options) {
  if (std::min(options.width, options.height) < 1 || std::max(options.width, options.height) > 16384) {
    Refuse("a window of {} by {} is not possible: each side must be from 1 to 16384", options.width, options.height);
  }
  window_.reset(SDL_CreateWindow("mirrorlab", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, options.width,
                                 options.height, SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI));
  if (!window_) Fail("cannot open a window: {}", SDL_GetError());
}

bool Output::OpenRenderer(bool even_if_emulated) {
  renderer_.reset(SDL_CreateRenderer(window(), -1, SDL_RENDERER_ACCELERATED | SDL_RENDERER_PRESENTVSYNC));
  SDL_RendererInfo info{};
  if (!renderer_ || SDL_GetRendererInfo(renderer_.get(), &info) != 0) {
    renderer_.reset();
    return false;
  }
  const bool emulated = std::string_view(info.name).starts_with("opengl") && OpenGlIsEmulated();
  if (emulated && !even_if_emulated) {
    renderer_.reset();
    return false;
  }
  renderer_name_ = info.name;
  // An emulation accepts the request and then waits for nothing.
  vsync_ = !emulated && (info.flags & SDL_RENDERER_PRESENTVSYNC) != 0;
  if (!vsync_) SDL_RenderSetVSync(renderer_.get(), 0);
  return true;
}

Layout Output::layout() const {
  Layout size;
  if (renderer_) {
    SDL_GetRendererOutputSize(renderer_.get(), &size.width_px, &size.height_px);
  } else if (const SDL_Surface* surface = SDL_GetWindowSurface(window())) {
    size = {surface->w, surface->h};
  }
  return {std::max(size.width_px, 1), std::max(size.height_px, 1)};
}

void Output::Update(const Canvas& canvas, const std::vector<Box>& changed) {
  const Box whole{0, 0, canvas.width(), canvas.height()};
  const int pitch = canvas.width() * 4;
  stale_ = stale_ || whole != extent_;
  extent_ = whole;
  const std::vector<Box> boxes = stale_ ? std::vector{whole} : changed;
  if (renderer_) {
    if (stale_) {
      texture_.reset(SDL_CreateTexture(renderer_.get(), SDL_PIXELFORMAT_ARGB8888, SDL_TEXTUREACCESS_STREAMING,
                                       canvas.width(), canvas.height()));
      if (!texture_) return;  // As while the card is being reset. The next frame tries again.
    }
    for (const Box& box : boxes) {
      const SDL_Rect rect = ToRect(box);
      SDL_UpdateTexture(texture_.get(), &rect, canvas.At(box.left, box.top), pitch);
    }
  } else {
    SDL_Surface* surface = SDL_GetWindowSurface(window());
    if (surface == nullptr || surface->w != canvas.width() || surface->h != canvas.height()) {
      stale_ = true;
      return;
    }
    if (stale_) unshown_.clear();
    for (const Box& box : boxes) {
      auto* corner =
          static_cast<uint8_t*>(surface->pixels) + box.top * surface->pitch + box.left * surface->format->BytesPerPixel;
      SDL_ConvertPixels(box.right - box.left, box.bottom - box.top, SDL_PIXELFORMAT_RGB888,
                        canvas.At(box.left, box.top), pitch, surface->format->format, corner, surface->pitch);
      unshown_.push_back(box);
    }
  }
  stale_ = false;
}

void Output::Present() {
  if (renderer_) {
    SDL_RenderClear(renderer_.get());
    SDL_RenderCopy(renderer_.get(), texture_.get(), nullptr, nullptr);
    SDL_RenderPresent(renderer_.get());
  } else if (!unshown_.empty()) {
    std::vector<SDL_Rect> rects(unshown_.size());
    std::ranges::transform(unshown_, rects.begin(), ToRect);
    if (SDL_UpdateWindowSurfaceRects(window(), rects.data(), static_cast<int>(rects.size())) != 0) stale_ = true;
    unshown_.clear();
  }
}

}  // namespace mirrorlab::display
