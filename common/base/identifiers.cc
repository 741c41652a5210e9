#include "common/base/identifiers.h"

#include <sodium.h>

#include <array>
#include <span>
#include <vector>

#include "common/base/errors.h"

namespace mirrorlab {
namespace {

constexpr size_t kIdCharacters = 16;
using Digest = std::array<unsigned char, crypto_generichash_BYTES>;

void StartSodium() {
  static const bool started = sodium_init() >= 0;
  if (!started) Fail("libsodium could not start: the system offers no random numbers");
}

std::string Spell(std::span<const unsigned char> bytes) {
  constexpr std::string_view kAlphabet = "0123456789abcdefghjkmnpqrstvwxyz";
  std::string text;
  for (const unsigned char byte : bytes) text += kAlphabet[byte % kAlphabet.size()];
  return text;
}

Digest DigestOf(std::string_view content) {
  StartSodium();
  Digest digest;
  crypto_generichash(digest.data(), digest.size(), reinterpret_cast<const unsigned char*>(content.data()),
                     content.size(), nullptr, 0);
  return digest;
}

}  // namespace

std::string RandomText(size_t characters) {
  StartSodium();
  std::vector<unsigned char> bytes(characters);
  randombytes_buf(bytes.data(), bytes.size());
  return Spell(bytes);
}

std::string NewId() { return RandomText(kIdCharacters); }

std::string IdOf(std::string_view content) {
  const Digest digest = DigestOf(content);
  return Spell(std::span(digest).first(kIdCharacters));
}

std::string Hash(std::string_view content) {
  const Digest digest = DigestOf(content);
  std::array<char, 2 * crypto_generichash_BYTES + 1> hex;
  return sodium_bin2hex(hex.data(), hex.size(), digest.data(), digest.size());
}

}  // namespace mirrorlab
