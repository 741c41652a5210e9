#include "clients/station/framing.h"

#include <zlib.h>

#include <boost/endian/conversion.hpp>

namespace mirrorlab::station {
namespace {

constexpr size_t kFrameHeadBytes = 8;
constexpr size_t kLargestFrameBytes = 1 << 16;

}  // namespace

void AppendFrame(const google::protobuf::MessageLite& message, std::string& bytes) {
  const size_t start = bytes.size();
  bytes.resize(start + kFrameHeadBytes);
  message.AppendToString(&bytes);
  auto* head = reinterpret_cast<unsigned char*>(&bytes[start]);
  const size_t length = bytes.size() - start - kFrameHeadBytes;
  boost::endian::store_little_u32(head, length);
  boost::endian::store_little_u32(head + 4, crc32(0, head + kFrameHeadBytes, length));
}

FrameResult ReadFrame(std::string_view& bytes, google::protobuf::MessageLite& message) {
  if (bytes.size() < kFrameHeadBytes) return FrameResult::kIncomplete;
  const auto* head = reinterpret_cast<const unsigned char*>(bytes.data());
  const size_t length = boost::endian::load_little_u32(head);
  // A run of zeros, as a power cut leaves, would pass for empty frames.
  if (length == 0 || length > kLargestFrameBytes) return FrameResult::kDamaged;
  if (bytes.size() < kFrameHeadBytes + length) return FrameResult::kIncomplete;
  if (crc32(0, head + kFrameHeadBytes, length) != boost::endian::load_little_u32(head + 4) ||
      !message.ParseFromArray(head + kFrameHeadBytes, static_cast<int>(length))) {
    return FrameResult::kDamaged;
  }
  bytes.remove_prefix(kFrameHeadBytes + length);
  return FrameResult::kRead;
}

}  // namespace mirrorlab::station
