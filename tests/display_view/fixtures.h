#pragma once

#include <cstdlib>
#include <map>
#include <optional>
#include <string>

#include "clients/display/view/scene.h"
#include "tests/support/process.h"

namespace mirrorlab::display {

/// Sets variables of this process for a while.
class ScopedEnvironment {
 public:
  explicit ScopedEnvironment(const test::Environment& environment) {
    for (const auto& [name, value] : environment) {
      const char* before = std::getenv(name.c_str());
      before_[name] = before == nullptr ? std::nullopt : std::optional<std::string>(before);
      setenv(name.c_str(), value.c_str(), 1);
    }
  }
  ScopedEnvironment(const ScopedEnvironment&) = delete;
  ~ScopedEnvironment() {
    for (const auto& [name, value] : before_) value ? setenv(name.c_str(), value->c_str(), 1) : unsetenv(name.c_str());
  }

 private:
  std::map<std::string, std::optional<std::string>> before_;
};

inline Scene Playing(double own_x, double partner_x) {
  return {.screen = Screen::kPlaying,
          .discs = {{.x = own_x, .colour = kHumanBlue, .own = true, .label = "You"},
                    {.x = partner_x, .colour = kVirtualGreen, .label = "Partner"}}};
}

}  // namespace mirrorlab::display
