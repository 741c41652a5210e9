#include "clients/display/view/x11_errors.h"

#include <stdexcept>

#include "common/base/platform.h"

namespace mirrorlab::display {
namespace {

/// The start of Xlib's XErrorEvent. Like SDL, we load Xlib at run time, so that a station can do without it.
struct X11Error {
  int type;
  void* display;
  unsigned long resource, serial;
  unsigned char code, request;
};

using X11ErrorHandler = int (*)(void* display, X11Error* error);

X11ErrorHandler usual_x11_handler = nullptr;

int OnX11Error(void* display, X11Error* error) {
  constexpr int kBadWindow = 3, kSendEventRequest = 25;
  return error->code == kBadWindow && error->request == kSendEventRequest ? 0 : usual_x11_handler(display, error);
}

}  // namespace

void ForgiveLateX11WakeUps() {
  if (usual_x11_handler != nullptr) return;
  void* set_handler = nullptr;
  try {
    set_handler = SharedLibrary("libX11.so.6").Find("XSetErrorHandler");
  } catch (const std::runtime_error&) {
    return;
  }
  if (set_handler == nullptr) return;
  usual_x11_handler = reinterpret_cast<X11ErrorHandler (*)(X11ErrorHandler)>(set_handler)(OnX11Error);
}

}  // namespace mirrorlab::display
