#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

namespace mirrorlab {

/// Throws std::invalid_argument: the caller's input is at fault. The message is one line for the user, with the
/// field, the value, the rule and the way out.
template <typename... Args>
[[noreturn]] void Refuse(fmt::format_string<Args...> format, Args&&... args) {
  throw std::invalid_argument(fmt::format(format, std::forward<Args>(args)...));
}

/// Throws std::runtime_error: the input was in order, but the work could not be done.
template <typename... Args>
[[noreturn]] void Fail(fmt::format_string<Args...> format, Args&&... args) {
  throw std::runtime_error(fmt::format(format, std::forward<Args>(args)...));
}

}  // namespace mirrorlab
