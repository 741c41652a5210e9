#include "server/http/router.h"

#include <fmt/core.h>

namespace mirrorlab::server {

HttpResponse HttpError(int status, const std::string& message) {
  std::string escaped;
  for (const char letter : message) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool special = byte < ' ' || letter == '"' || letter == '\\' || letter == '<';
    escaped += special ? fmt::format("\\u{:04x}", byte) : std::string(1, letter);
  }
  return {status, "application/json", fmt::format(R"({{"error":"{}"}})", escaped)};
}

}  // namespace mirrorlab::server
