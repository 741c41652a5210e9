#include "common/formats/text.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <utility>

#include "common/base/errors.h"
#include "common/formats/input_file.h"

namespace mirrorlab::formats {
namespace {

bool IsContinuation(char c) { return (static_cast<unsigned char>(c) & 0xC0) == 0x80; }

bool IsUtf8(std::string_view text) {
  constexpr uint64_t kHighBits = 0x8080'8080'8080'8080;
  for (size_t at = 0; at < text.size();) {
    uint64_t word = kHighBits;
    if (at + sizeof word <= text.size()) std::memcpy(&word, text.data() + at, sizeof word);
    if ((word & kHighBits) == 0) {
      at += sizeof word;
      continue;
    }
    const int length = std::countl_one(static_cast<unsigned char>(text[at++]));
    if (length == 1 || length > 4) return false;
    for (int k = 1; k < length; ++k) {
      if (at == text.size() || !IsContinuation(text[at++])) return false;
    }
  }
  return true;
}

void AppendUtf8(std::string& text, char32_t code) {
  if (code < 0x80) return text.push_back(static_cast<char>(code));
  if (code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) code = 0xFFFD;
  const int following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text.push_back(static_cast<char>(0xFF80 >> following | code >> 6 * following));
  for (int k = following - 1; k >= 0; --k) text.push_back(static_cast<char>(0x80 | (code >> 6 * k & 0x3F)));
}

std::string FromWindows1252(std::string_view bytes) {
  // Its bytes 0x80 to 0x9F; all others equal their code points.
  constexpr std::u16string_view kSpecial = u"€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";
  static_assert(kSpecial.size() == 32);
  std::string text;
  text.reserve(bytes.size());
  for (const unsigned char byte : bytes) AppendUtf8(text, byte >= 0x80 && byte < 0xA0 ? kSpecial[byte - 0x80] : byte);
  return text;
}

std::string FromUtf16(std::string_view bytes, std::endian order) {
  const size_t high = order == std::endian::big ? 0 : 1;
  const auto unit = [&](size_t at) -> char32_t {
    return static_cast<unsigned char>(bytes[at + high]) << 8 | static_cast<unsigned char>(bytes[at + 1 - high]);
  };
  std::string text;
  text.reserve(bytes.size() / 2);
  for (size_t at = 0; at + 1 < bytes.size(); at += 2) {
    char32_t code = unit(at);
    if ((code & 0xFC00) == 0xD800 && at + 3 < bytes.size() && (unit(at + 2) & 0xFC00) == 0xDC00) {
      at += 2;
      code = 0x10000 + ((code & 0x3FF) << 10 | (unit(at) & 0x3FF));
    }
    AppendUtf8(text, code);
  }
  return text;
}

void RefuseOtherFormats(std::string_view bytes, std::string_view name) {
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    Refuse("{} is a workbook or an archive, not a text table: save the sheet as CSV", name);
  }
  if (bytes.starts_with("\x1F\x8B")) Refuse("{} is compressed: unpack it first", name);
  if (bytes.starts_with(kSqliteMagic)) Refuse("{} is a database, not a table: give it with --db", name);
  if (bytes.starts_with("MATLAB") && bytes.substr(0, 24).find("MAT-file") != std::string_view::npos) {
    Refuse("{} is a MAT file, not a table: `mirrorlab import` reads it", name);
  }
}

}  // namespace

std::string ReadBytes(const std::filesystem::path& file) {
  std::string bytes;
  InputFile(file).AppendRest(bytes);
  return bytes;
}

std::string DecodeText(std::string bytes, std::string_view name) {
  RefuseOtherFormats(bytes, name);
  // UTF-16 without a mark shows by the zero half of its first character.
  if (bytes.starts_with("\xFF\xFE") || (bytes.size() >= 2 && bytes[0] != 0 && bytes[1] == 0)) {
    bytes = FromUtf16(bytes, std::endian::little);
  } else if (bytes.starts_with("\xFE\xFF") || (bytes.size() >= 2 && bytes[0] == 0 && bytes[1] != 0)) {
    bytes = FromUtf16(bytes, std::endian::big);
  }
  size_t marks_end = 0;
  while (bytes.compare(marks_end, 3, "\xEF\xBB\xBF") == 0) marks_end += 3;
  bytes.erase(0, marks_end);
  if (bytes.ends_with('\x1A')) bytes.pop_back();  // DOS's end of file.
  if (bytes.find('\0') != std::string::npos) {
    Refuse("{} is not text in UTF-8, UTF-16 or Windows-1252: it has zero bytes", name);
  }
  return ToUtf8(std::move(bytes));
}

std::string ToUtf8(std::string bytes) {
  if (!IsUtf8(bytes)) return FromWindows1252(bytes);
  return bytes;
}

std::string Lower(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

std::string_view Trim(std::string_view text) {
  constexpr std::string_view kNoBreakSpace = "\xC2\xA0";
  while (!text.empty()) {
    if (text.front() == ' ' || text.front() == '\t') {
      text.remove_prefix(1);
    } else if (text.back() == ' ' || text.back() == '\t') {
      text.remove_suffix(1);
    } else if (text.starts_with(kNoBreakSpace)) {
      text.remove_prefix(kNoBreakSpace.size());
    } else if (text.ends_with(kNoBreakSpace)) {
      text.remove_suffix(kNoBreakSpace.size());
    } else {
      break;
    }
  }
  return text;
}

std::string Excerpt(std::string_view text) {
  size_t length = std::min<size_t>(text.size(), 64);
  while (length > 0 && length < text.size() && IsContinuation(text[length])) --length;
  std::string excerpt(text.substr(0, length));
  std::ranges::replace_if(
      excerpt, [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return length < text.size() ? excerpt + "..." : excerpt;
}

}  // namespace mirrorlab::formats
