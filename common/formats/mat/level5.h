#pragma once

#include <cstddef>
#include <cstdint>

/// Constants of the level 5 MAT format, which MATLAB's -v6 and -v7 write.
namespace mirrorlab::formats::level5 {

inline constexpr size_t kHeaderBytes = 128;
inline constexpr uint16_t kVersion = 0x0100;
inline constexpr uint16_t kByteOrderMark = 'M' << 8 | 'I';

/// Types of data element.
inline constexpr uint32_t kInt8 = 1, kInt32 = 5, kUint32 = 6, kDouble = 9, kMatrix = 14, kCompressed = 15, kUtf8 = 16;

/// Classes of array.
inline constexpr uint32_t kCellClass = 1, kStructClass = 2, kCharClass = 4, kDoubleClass = 6, kUint64Class = 15,
                          kOpaqueClass = 17;

}  // namespace mirrorlab::formats::level5
