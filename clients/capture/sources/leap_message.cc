#include "clients/capture/sources/leap_message.h"

#include <simdjson.h>

#include <limits>
#include <string_view>

#include "clients/capture/sources/printable.h"

namespace mirrorlab::capture {
namespace {

using JsonValue = simdjson::simdjson_result<simdjson::dom::element>;

constexpr int64_t kIndexFinger = 1;
constexpr int64_t kLatestTimeUs = std::numeric_limits<int64_t>::max() / 2000;  // So that differences fit in ns.

/// Empty if the value is missing or of another type.
template <typename Value>
std::optional<Value> As(const JsonValue& json) {
  Value value{};
  return json.get(value) == simdjson::SUCCESS ? std::optional(value) : std::nullopt;
}

Hand SideOf(simdjson::dom::element hand) {
  const auto type = As<std::string_view>(hand["type"]);
  return type == "left" ? Hand::kLeft : type == "right" ? Hand::kRight : Hand::kAny;
}

LeapMessage ParseFrame(const JsonValue& json) {
  const auto time_us = As<int64_t>(json["timestamp"]);
  const auto hands = As<simdjson::dom::array>(json["hands"]);
  const auto pointables = As<simdjson::dom::array>(json["pointables"]);
  if (!time_us || *time_us < -kLatestTimeUs || *time_us > kLatestTimeUs || !hands || !pointables) {
    return LeapUnreadable{};
  }
  // Version 2 of the service can send a placeholder, which measured nothing.
  if (hands->size() == 0 && As<int64_t>(json["id"]) == 0) return LeapOther{};
  LeapFrame frame{.device_ns = *time_us * 1000};
  for (const simdjson::dom::element hand : *hands) {
    if (const auto id = As<int64_t>(hand["id"])) frame.hands.push_back({*id, SideOf(hand)});
  }
  for (const simdjson::dom::element finger : *pointables) {
    if (As<int64_t>(finger["type"]) != kIndexFinger || As<bool>(finger["tool"]).value_or(false)) continue;
    for (SeenHand& hand : frame.hands) {
      if (As<int64_t>(finger["handId"]) == hand.id) hand.x_mm = As<double>(finger["tipPosition"].at(0));
    }
  }
  return frame;
}

}  // namespace

struct LeapMessageParser::Json {
  simdjson::dom::parser parser;
};

LeapMessageParser::LeapMessageParser() : json_(std::make_unique<Json>()) {}

LeapMessageParser::~LeapMessageParser() = default;

LeapMessage LeapMessageParser::Parse(const std::string& text) {
  const JsonValue json = json_->parser.parse(text);
  if (const auto protocol = As<int64_t>(json["version"])) {
    return LeapGreeting{*protocol, Printable(As<std::string_view>(json["serviceVersion"]).value_or(""))};
  }
  if (const JsonValue event = json["event"]; event.error() == simdjson::SUCCESS) {
    if (const auto attached = As<bool>(event["state"]["attached"])) return LeapDeviceEvent{*attached};
    return LeapOther{};
  }
  return ParseFrame(json);
}

}  // namespace mirrorlab::capture
