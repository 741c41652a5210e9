#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "clients/capture/sources/open.h"

namespace mirrorlab::capture {

/// Gives the text that came within the time, and nothing once it has ended, as ReadStandardInput does.
using TextReader = std::function<std::optional<std::string>(int64_t timeout_ns)>;

/// One position a line, stamped on arrival. An empty line, NaN or NA is a lost hand; so is other text, with a warning.
std::unique_ptr<Source> OpenLines(TextReader reader, const SourceOptions& options);

}  // namespace mirrorlab::capture
