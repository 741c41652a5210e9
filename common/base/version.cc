#include "common/base/version.h"

namespace mirrorlab {

const char* Version() { return MIRRORLAB_VERSION; }

}  // namespace mirrorlab
