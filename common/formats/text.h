#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace mirrorlab::formats {

inline constexpr std::string_view kSqliteMagic = "SQLite format 3";

/// All of an InputFile.
std::string ReadBytes(const std::filesystem::path& file);

/// UTF-8 without a byte-order mark, from UTF-8, UTF-16 or Windows-1252. `name` stands for the file in messages.
/// @throws std::invalid_argument if the bytes are no text.
std::string DecodeText(std::string bytes, std::string_view name);

/// Takes bytes that are not UTF-8 as Windows-1252.
std::string ToUtf8(std::string bytes);

/// Changes only the letters A to Z.
std::string Lower(std::string_view text);

/// Without the spaces, no-break spaces and tabs at its ends.
std::string_view Trim(std::string_view text);

/// Text from a file, short and on one line, to stand in a message.
std::string Excerpt(std::string_view text);

constexpr bool IsDigit(char c) { return c >= '0' && c <= '9'; }
constexpr bool IsLetter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

}  // namespace mirrorlab::formats
