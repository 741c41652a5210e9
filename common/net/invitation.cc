#include "common/net/invitation.h"

#include <cctype>

#include "common/base/errors.h"
#include "common/net/channel.h"

namespace mirrorlab::net {

std::string ToText(const Invitation& invitation) {
  return fmt::format("{}@{}{}{}", invitation.code, invitation.address, invitation.trust.empty() ? "" : "/",
                     invitation.trust);
}

Invitation ParseInvitation(const std::string& text) {
  const size_t at = text.find('@');
  if (at == std::string::npos) return {.code = text};
  std::string rest = text.substr(at + 1);
  std::erase_if(rest, [](unsigned char character) { return std::isspace(character) != 0; });  // Mail wraps lines.
  const size_t slash = rest.find('/');
  Invitation invitation{.code = text.substr(0, at), .address = rest.substr(0, slash)};
  SplitAddress(invitation.address);
  if (slash != std::string::npos) {
    const std::string trust = rest.substr(slash + 1);
    invitation.trust = trust == kPublicTrust ? trust : CheckedFingerprint(trust);
  }
  return invitation;
}

std::string CheckedFingerprint(const std::string& text) {
  constexpr size_t kDigits = 64;
  std::string digits;
  for (const unsigned char character : text) {
    if (character != ':') digits += static_cast<char>(std::tolower(character));
  }
  if (digits.size() != kDigits || digits.find_first_not_of("0123456789abcdef") != std::string::npos) {
    Refuse("a certificate's fingerprint is {} hexadecimal digits, and this one is not. Was it cut short?", kDigits);
  }
  return digits;
}

}  // namespace mirrorlab::net
