#pragma once

namespace mirrorlab::display {

/// SDL wakes its own wait with an X event, sent on a second connection. If a busy server gets to that only after the
/// window has gone, Xlib ends the process with status 1. This makes Xlib pass over that one error.
/// Call it before starting SDL, which then hands errors on to us. It does nothing where there is no Xlib.
void ForgiveLateX11WakeUps();

}  // namespace mirrorlab::display
