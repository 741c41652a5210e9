#include "common/store/records.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "common/base/errors.h"

namespace mirrorlab::store {
namespace {

// In the order of the enumerators.
constexpr auto Words(TrialKind) { return std::array{"solo", "joint", "leader_follower"}; }
constexpr auto Words(TrialOrigin) { return std::array{"live", "simulated", "imported"}; }
constexpr auto Words(TrialStatus) { return std::array{"waiting", "running", "complete", "aborted", "incomplete"}; }
constexpr auto Words(Role) { return std::array{"", "leader", "follower"}; }
constexpr auto Words(DropoutRule) { return std::array{"wait", "end", "continue"}; }

}  // namespace

const char* Name(TrialKind kind) { return Words(kind).at(static_cast<size_t>(kind)); }
const char* Name(TrialOrigin origin) { return Words(origin).at(static_cast<size_t>(origin)); }
const char* Name(TrialStatus status) { return Words(status).at(static_cast<size_t>(status)); }
const char* Name(Role role) { return Words(role).at(static_cast<size_t>(role)); }
const char* Name(DropoutRule rule) { return Words(rule).at(static_cast<size_t>(rule)); }

template <typename Enum>
Enum Parse(const std::string& name) {
  constexpr auto kWords = Words(Enum{});
  const auto found = std::ranges::find(kWords, name);
  if (found == kWords.end()) Refuse("\"{}\" is not one of \"{}\"", name, fmt::join(kWords, "\", \""));
  return static_cast<Enum>(found - kWords.begin());
}

template TrialKind Parse(const std::string&);
template TrialOrigin Parse(const std::string&);
template TrialStatus Parse(const std::string&);
template Role Parse(const std::string&);
template DropoutRule Parse(const std::string&);

}  // namespace mirrorlab::store
