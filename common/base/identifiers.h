#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace mirrorlab {

/// Unguessable text of 5 bits a character, in lower-case letters and digits without i, l, o and u.
std::string RandomText(size_t characters);

/// A globally unique identifier of 80 bits.
std::string NewId();

/// An identifier of the same form that depends only on `content`.
std::string IdOf(std::string_view content);

/// BLAKE2b-256, in hexadecimal. Our secrets are random, so storing them needs no salt or slow hash.
std::string Hash(std::string_view content);

}  // namespace mirrorlab
