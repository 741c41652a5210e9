#include "clients/display/view/window.h"

#include <gmock/gmock.h>

#include <array>
#include <csignal>

#include "clients/display/view/layout.h"
#include "common/base/clock.h"
#include "common/base/platform.h"
#include "common/base/units.h"
#include "tests/display_view/fixtures.h"
#include "tests/support/xvfb.h"

namespace mirrorlab::display {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

/// The first input that meets the condition, or the last of 20 s.
Input WaitFor(Window& window, const std::function<bool(const Input&)>& condition) {
  const int64_t deadline_ns = MonotonicNs() + 20 * kSecondNs;
  Input input = window.Wait(0);
  while (!condition(input) && MonotonicNs() < deadline_ns) input = window.Wait(deadline_ns);
  return input;
}

void ExpectOnScreen(const test::Xvfb& screen, Window& window, double own_x, double partner_x) {
  EXPECT_TRUE(test::Eventually(
      [&] {
        window.Wait(0);
        window.Draw(Playing(own_x, partner_x));
        window.Present();
        const test::Image image = screen.Screenshot();
        const auto is_at = [&](Colour colour, double x) {
          const auto centre = test::FindDisc(image, test::Rgb(colour));
          return centre && std::abs(centre->x - Layout{image.width, image.height}.ToPixels(x)) <= 1;
        };
        return is_at(kHumanBlue, own_x) && is_at(kVirtualGreen, partner_x);
      },
      20))
      << window.Describe();
}

TEST(WindowTest, WithoutAScreenItSaysSo) {
  if (std::filesystem::exists("/dev/dri")) GTEST_SKIP() << "SDL could take over this machine's console";
  const ScopedEnvironment none({{"SDL_VIDEODRIVER", ""}, {"DISPLAY", ""}, {"WAYLAND_DISPLAY", ""}});
  EXPECT_THAT([] { Window window({}); }, ThrowsMessage<std::runtime_error>(HasSubstr("there is no screen")));
}

TEST(WindowTest, AFontThatCannotBeReadIsNamed) {
  const ScopedEnvironment wrong({{"SDL_VIDEODRIVER", "dummy"}, {"MIRRORLAB_FONT", "/no/such.ttf"}});
  EXPECT_THAT([] { Window window({}); }, ThrowsMessage<std::runtime_error>(HasSubstr("/no/such.ttf")));
}

TEST(WindowTest, TheDummyDriverWaitsHasFocusAndLeavesSignalsAlone) {
  const ScopedEnvironment dummy(test::Environment{{"SDL_VIDEODRIVER", "dummy"}});
  std::signal(SIGTERM, SIG_DFL);
  Window window({});
  EXPECT_EQ(std::signal(SIGTERM, SIG_DFL), SIG_DFL);
  EXPECT_EQ(window.Describe(), "dummy, software, 1100x620, 60 Hz, no vsync");
  window.Wait(0);
  const int64_t until_ns = MonotonicNs() + 20 * kMillisecondNs;
  const Input input = window.Wait(until_ns);
  EXPECT_GE(MonotonicNs(), until_ns);
  EXPECT_TRUE(input.focused);
  EXPECT_FALSE(input.pointer_x);
}

TEST(WindowTest, OnARealScreenTheDiscFollowsThePointer) {
  const test::Xvfb screen;
  const ScopedEnvironment there(screen.environment());
  Window window({});
  EXPECT_THAT(window.Describe(), HasSubstr("x11, software, 1100x620"));
  for (const auto& [pixel, x] : {std::pair{88, -0.5}, {781, 0.25}, {1058, 0.55}}) {
    screen.MovePointer(pixel, 100);
    const auto arrived = [x = x](const Input& input) { return std::abs(input.pointer_x.value_or(9) - x) < 1.0 / 924; };
    ASSERT_TRUE(arrived(WaitFor(window, arrived))) << pixel;
    ExpectOnScreen(screen, window, std::min(x, 0.5), 0.24);
  }
}

TEST(WindowTest, KeysArriveOneByOneInOrder) {
  const test::Xvfb screen;
  const ScopedEnvironment there(screen.environment());
  Window window({});
  ASSERT_TRUE(WaitFor(window, [](const Input& input) { return input.focused; }).focused);
  for (const char* key : {"7", "a", "0", "space", "Return", "Escape"}) screen.PressKey(key);
  const auto next = [&] {
    return WaitFor(window, [](const Input& in) { return in.digit || in.advance || in.escape; });
  };
  EXPECT_EQ(next().digit, 7);
  EXPECT_EQ(next().digit, 0);
  EXPECT_TRUE(next().advance);
  EXPECT_TRUE(next().advance);
  EXPECT_TRUE(next().escape);
}

// SDL does the same when its wake-up loses a race with the window's closing. Xlib's own answer is to exit.
TEST(WindowTest, AnEventForAWindowThatHasGoneDoesNotEndTheProcess) {
  const test::Xvfb screen(320, 200);
  const ScopedEnvironment there(screen.environment());
  { const Window window({.width = 320, .height = 200}); }
  const SharedLibrary xlib("libX11.so.6");
  void* display = reinterpret_cast<void* (*)(const char*)>(xlib.Find("XOpenDisplay"))(nullptr);
  ASSERT_NE(display, nullptr);
  constexpr long kExpose = 12, kNoSuchWindow = 0x7654321;
  std::array<long, 24> event{kExpose};
  const auto send = reinterpret_cast<int (*)(void*, long, int, long, void*)>(xlib.Find("XSendEvent"));
  ASSERT_NE(send(display, kNoSuchWindow, 0, 0, event.data()), 0);
  EXPECT_EQ(reinterpret_cast<int (*)(void*)>(xlib.Find("XCloseDisplay"))(display), 0);
}

TEST(WindowTest, FullScreenFillsTheScreenAndF11TogglesIt) {
  const test::Xvfb screen(1280, 720);
  const ScopedEnvironment there(screen.environment());
  Window window({.fullscreen = true});
  ExpectOnScreen(screen, window, -0.4, 0.45);
  for (const char* size : {"1100x620", "1280x720"}) {
    screen.PressKey("F11");
    EXPECT_TRUE(test::Eventually(
        [&] {
          window.Wait(0);
          return window.Describe().find(size) != std::string::npos;
        },
        20))
        << size;
  }
  ExpectOnScreen(screen, window, 0.3, -0.45);
}

TEST(WindowTest, OpenGlShowsTheSamePixels) {
  const test::Xvfb screen;
  const ScopedEnvironment there(screen.environment());
  const ScopedEnvironment opengl(test::Environment{{"SDL_RENDER_DRIVER", "opengl"}});
  Window window({});
  if (window.Describe().find("opengl") == std::string::npos) GTEST_SKIP() << "no OpenGL here";
  ExpectOnScreen(screen, window, -0.4, 0.45);
  ExpectOnScreen(screen, window, 0.1, 0.12);
  const test::TempFolder folder;
  window.SaveScreenshot(folder / "frame.bmp");
  EXPECT_TRUE(screen.Screenshot().pixels == test::ReadBmp(folder / "frame.bmp").pixels);
}

}  // namespace
}  // namespace mirrorlab::display
