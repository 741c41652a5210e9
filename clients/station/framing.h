#pragma once

#include <google/protobuf/message_lite.h>

#include <string>
#include <string_view>

/// Messages in a row of bytes, each behind its length and its CRC-32.
namespace mirrorlab::station {

void AppendFrame(const google::protobuf::MessageLite& message, std::string& bytes);

enum class FrameResult { kRead, kIncomplete, kDamaged };

/// On kRead the frame is taken off the front of `bytes`.
FrameResult ReadFrame(std::string_view& bytes, google::protobuf::MessageLite& message);

}  // namespace mirrorlab::station
