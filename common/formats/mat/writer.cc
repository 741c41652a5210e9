#include "common/formats/mat/writer.h"

#include <algorithm>
#include <cstdint>
#include <limits>

#include "common/base/errors.h"
#include "common/base/version.h"
#include "common/formats/mat/level5.h"
#include "common/formats/text.h"

namespace mirrorlab::formats {
namespace {

constexpr uint32_t kFieldNameBytes = 64;  // With the terminating zero.

/// In this machine's byte order, which the file's header records.
template <typename Value>
std::string BytesOf(const Value& value) {
  return {reinterpret_cast<const char*>(&value), sizeof value};
}

std::string ElementTag(uint32_t type, size_t bytes) {
  if (bytes > std::numeric_limits<int32_t>::max()) {
    Refuse("a trial is over the MAT format's limit of 2 GiB for a variable: export it as csv");
  }
  return BytesOf(type) + BytesOf(static_cast<uint32_t>(bytes));
}

std::string DataElement(uint32_t type, std::string_view data) {
  return ElementTag(type, data.size()).append(data).append((8 - data.size() % 8) % 8, '\0');
}

std::string PaddedFieldName(std::string name) {
  std::ranges::replace_if(
      name, [](char c) { return !IsLetter(c) && !IsDigit(c); }, '_');
  if (name.empty() || !IsLetter(name[0])) name.insert(0, 1, 'x');
  name.resize(kFieldNameBytes - 1);
  return name + '\0';
}

}  // namespace

MatArray::MatArray(unsigned array_class, size_t rows, size_t columns)
    : shape_(
          DataElement(level5::kUint32, BytesOf(uint32_t{array_class}) + BytesOf(uint32_t{0})) +
          DataElement(level5::kInt32, BytesOf(static_cast<int32_t>(rows)) + BytesOf(static_cast<int32_t>(columns)))) {}

std::string MatArray::Head(std::string_view name) const {
  const std::string head = shape_ + DataElement(level5::kInt8, name);
  return ElementTag(level5::kMatrix, head.size() + content_.size()) + head;
}

MatArray MatArray::Number(double value) { return Column({value}); }

MatArray MatArray::Matrix(std::span<const std::vector<double>> columns) {
  const size_t rows = columns.empty() ? 0 : columns[0].size();
  MatArray array(level5::kDoubleClass, rows, columns.size());
  array.content_ = ElementTag(level5::kDouble, rows * columns.size() * sizeof(double));
  for (const std::vector<double>& column : columns) {
    array.content_.append(reinterpret_cast<const char*>(column.data()), rows * sizeof(double));
  }
  return array;
}

MatArray MatArray::Text(std::string_view utf8) {
  const std::string valid = ToUtf8(std::string(utf8));
  const size_t characters = std::ranges::count_if(valid, [](unsigned char c) { return (c & 0xC0) != 0x80; });
  MatArray array(level5::kCharClass, characters == 0 ? 0 : 1, characters);
  array.content_ = DataElement(level5::kUtf8, valid);
  return array;
}

MatArray MatArray::Structs(std::span<const Fields> elements) {
  MatArray array(level5::kStructClass, 1, elements.size());
  std::string names;
  for (const auto& [name, value] : elements[0]) names += PaddedFieldName(name);
  // Readers expect the names' length in the short form, with its size and type in one word.
  array.content_ =
      BytesOf(uint32_t{4} << 16 | level5::kInt32) + BytesOf(kFieldNameBytes) + DataElement(level5::kInt8, names);
  for (const Fields& element : elements) {
    for (const auto& [name, value] : element) array.content_.append(value.Head("")).append(value.content_);
  }
  return array;
}

MatWriter::MatWriter(AtomicFile& file) : file_(file) {
  std::string header = fmt::format("MATLAB 5.0 MAT-file, written by mirrorlab {}", Version());
  header.resize(level5::kHeaderBytes - 12, ' ');
  file_.Write(header + BytesOf(uint64_t{0}) + BytesOf(level5::kVersion) + BytesOf(level5::kByteOrderMark));
}

void MatWriter::Add(std::string_view name, const MatArray& value) {
  file_.Write(value.Head(name));
  file_.Write(value.content_);
}

}  // namespace mirrorlab::formats
