#pragma once

#include <string>
#include <vector>

namespace mirrorlab::net {

struct KeyPair {
  std::string certificate_pem;
  std::string key_pem;
};

/// A self-signed certificate with a P-256 key, for these host names or addresses.
/// @throws std::invalid_argument if one is neither.
KeyPair MakeCertificate(const std::vector<std::string>& hosts, int days);

/// The SHA-256 of the first certificate, in lower-case hexadecimal; empty if the text has none.
std::string FingerprintOf(const std::string& certificate_pem);

/// Whether the key is that of the first certificate, and has no passphrase.
bool Matches(const KeyPair& pair);

}  // namespace mirrorlab::net
