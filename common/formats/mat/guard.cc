#include "common/formats/mat/guard.h"

#include <zlib.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <string>

#include "common/base/errors.h"
#include "common/formats/input_file.h"
#include "common/formats/mat/level5.h"

namespace mirrorlab::formats {
namespace {

constexpr int kDeepestNesting = 32;
constexpr int64_t kMostValues = 1'000'000;

/// Bytes of one number, by the type of its data element; 0 for a type that holds none.
constexpr std::array<size_t, 14> kNumberBytes = {0, 1, 1, 2, 2, 4, 4, 4, 0, 8, 0, 0, 8, 8};

class Level5Checker {
 public:
  Level5Checker(std::string_view name, bool big_endian)
      : name_(name), big_endian_(big_endian), unpacked_(name), decoded_(name) {}

  void CheckVariables(std::string_view rest) {
    while (!rest.empty()) {
      Element element = Take(rest);
      std::string unpacked;
      if (element.type == level5::kCompressed) {
        unpacked = Unpack(element.data);
        std::string_view inside = unpacked;
        element = Take(inside);
      }
      CheckArray(element, 0);
    }
  }

 private:
  struct Element {
    uint32_t type;
    std::string_view data;
  };

  void Require(bool holds, std::string_view fault) const {
    if (!holds) Refuse("{} is damaged: {}", name_, fault);
  }

  [[nodiscard]] uint32_t Word(std::string_view bytes, size_t at) const {
    Require(at + 4 <= bytes.size(), "it is cut short");
    uint32_t word = 0;
    for (size_t k = 0; k < 4; ++k) word = word << 8 | static_cast<unsigned char>(bytes[at + (big_endian_ ? k : 3 - k)]);
    return word;
  }

  Element Take(std::string_view& rest) const {
    const uint32_t tag = Word(rest, 0);
    const bool small = tag > 0xFFFF;  // Up to four bytes of data share the eight of their tag.
    const size_t start = small ? 4 : 8;
    const size_t size = small ? tag >> 16 : Word(rest, 4);
    Require(start + size <= rest.size() && (!small || size <= 4), "it is cut short");
    const Element element{tag & 0xFFFF, rest.substr(start, size)};
    const size_t end = element.type == level5::kCompressed ? start + size : (start + size + 7) / 8 * 8;
    rest.remove_prefix(std::min(end, rest.size()));
    return element;
  }

  std::string Unpack(std::string_view packed) {
    const auto unpack_into = [&](std::string& out) {
      uLongf size = out.size();
      const int result = uncompress(reinterpret_cast<Bytef*>(out.data()), &size,
                                    reinterpret_cast<const Bytef*>(packed.data()), packed.size());
      return result == Z_OK && size == out.size();
    };
    std::string unpacked(8, '\0');
    unpack_into(unpacked);  // Only the tag, which declares the size.
    const size_t size = size_t{8} + Word(unpacked, 4);
    unpacked_.AddBytes(static_cast<double>(size));
    constexpr size_t kBestDeflateRatio = 1032;
    Require(size / kBestDeflateRatio <= packed.size(), "a compressed variable is cut short");
    unpacked.resize(size);
    Require(unpack_into(unpacked), "a compressed variable fails its check");
    return unpacked;
  }

  double TakeElementCount(std::string_view& rest) const {
    const Element dimensions = Take(rest);
    const size_t size = dimensions.data.size();
    Require(dimensions.type == level5::kInt32 && size >= 8 && size <= 128 && size % 4 == 0,
            "an array has no dimensions");
    double count = 1;
    for (size_t at = 0; at < size; at += 4) count *= Word(dimensions.data, at);
    return count;
  }

  double TakeFieldCount(std::string_view& rest) const {
    const uint32_t name_length = Word(Take(rest).data, 0);
    const size_t all_names = Take(rest).data.size();
    if (all_names == 0) return 0;
    Require(name_length > 0 && all_names % name_length == 0, "a struct's field names are cut short");
    const size_t fields = all_names / name_length;
    return static_cast<double>(fields);
  }

  void CheckArray(const Element& array, int depth) {
    Require(array.type == level5::kMatrix, "something other than an array stands where one belongs");
    decoded_.AddValue(depth);
    std::string_view rest = array.data;
    if (rest.empty()) return;
    const Element flags = Take(rest);
    Require(flags.type == level5::kUint32 && flags.data.size() == 8, "an array has no class");
    const uint32_t array_class = Word(flags.data, 0) & 0xFF;
    // An object such as a string or a table has no dimensions, but matio still reads what is in it.
    const double count = array_class == level5::kOpaqueClass ? 0 : TakeElementCount(rest);
    Take(rest);  // Its name.
    if (array_class >= level5::kDoubleClass && array_class <= level5::kUint64Class) {
      decoded_.AddBytes(count * sizeof(double));
      if (count == 0) return;
      const Element real = Take(rest);
      Require(real.type < kNumberBytes.size() && kNumberBytes[real.type] > 0 &&
                  count * static_cast<double>(kNumberBytes[real.type]) == static_cast<double>(real.data.size()),
              "an array's numbers do not match its dimensions");
      return;
    }
    if (array_class == level5::kCharClass) return decoded_.AddBytes(count);
    const bool container = array_class == level5::kCellClass || array_class == level5::kStructClass;
    const double declared = array_class == level5::kStructClass ? count * TakeFieldCount(rest) : count;
    if (container) decoded_.AddBytes(count * sizeof(void*));
    double found = 0;
    while (!rest.empty()) {
      const Element inner = Take(rest);
      if (!container && inner.type != level5::kMatrix) continue;
      CheckArray(inner, depth + 1);
      ++found;
    }
    Require(!container || found == declared, "an array's elements do not match its dimensions");
  }

  std::string_view name_;
  bool big_endian_;
  MatBudget unpacked_;
  MatBudget decoded_;  ///< MATLAB stores whole numbers in one byte each, which become eight.
};

}  // namespace

void MatBudget::AddBytes(double bytes) {
  bytes_ += bytes;
  if (!(bytes_ <= kLargestFileBytes)) Refuse("{} is over the limit of 1 GiB once it is decompressed", name_);
}

void MatBudget::AddValue(int depth) {
  if (depth > kDeepestNesting) Refuse("{} is over the limit of {} levels of nesting", name_, kDeepestNesting);
  if (++values_ > kMostValues) Refuse("{} is over the limit of {} arrays and fields", name_, kMostValues);
}

void CheckLevel5(std::string_view bytes, std::string_view name) {
  if (bytes.size() < level5::kHeaderBytes) Refuse("{} is damaged: it is cut short", name);
  Level5Checker(name, bytes[level5::kHeaderBytes - 2] == 'M').CheckVariables(bytes.substr(level5::kHeaderBytes));
}

}  // namespace mirrorlab::formats
