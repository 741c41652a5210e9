#pragma once

#include <string>

namespace mirrorlab::net {

/// The trust that asks for TLS with a certificate from an authority that the system knows.
inline constexpr const char* kPublicTrust = "tls";

/// All that a station needs in order to join, written CODE@HOST:PORT/TRUST.
struct Invitation {
  std::string code;
  std::string address;  ///< Empty if there was only a code.
  std::string trust;    ///< A certificate's fingerprint, kPublicTrust, or empty for no encryption.
};

std::string ToText(const Invitation& invitation);

/// From an invitation or a bare join code. @throws std::invalid_argument, without repeating the code.
Invitation ParseInvitation(const std::string& text);

/// A SHA-256 fingerprint as 64 lower-case hexadecimal digits, from one in any case and perhaps with colons.
/// @throws std::invalid_argument if it is anything else.
std::string CheckedFingerprint(const std::string& text);

}  // namespace mirrorlab::net
