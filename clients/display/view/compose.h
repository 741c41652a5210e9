#pragma once

#include <vector>

#include "clients/display/view/canvas.h"
#include "clients/display/view/layout.h"
#include "clients/display/view/scene.h"
#include "clients/display/view/typesetter.h"

namespace mirrorlab::display {

/// The look of every screen: the figures that show a scene, from the bottom up.
std::vector<Figure> Compose(const Scene& scene, const Layout& layout, Typesetter& typesetter);

}  // namespace mirrorlab::display
