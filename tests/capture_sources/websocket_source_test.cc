#include "clients/capture/sources/websocket_source.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <fstream>
#include <random>

#include "clients/capture/sources/leap_message.h"
#include "tests/capture_sources/reading.h"
#include "tests/support/leap/leap_server.h"
#include "tests/support/process.h"

namespace mirrorlab::capture {
namespace {

using test::LeapServer;

std::vector<std::string> RecordedFrames(const std::string& name) {
  std::vector<std::string> frames;
  std::ifstream file(test::SharedPath("data/leap/" + name + ".jsonl"));
  for (std::string line; std::getline(file, line);) frames.push_back(line);
  return frames;
}

/// Without a JSON parser. A finger's id is ten times its hand's plus its type, and comes before its tip.
std::optional<double> RecordedTip(const std::string& frame, int finger_id) {
  const size_t finger = frame.find("\"id\":" + std::to_string(finger_id) + ",\"length\"");
  if (finger == std::string::npos) return std::nullopt;
  const std::string key = "\"tipPosition\":[";
  return std::stod(frame.substr(frame.find(key, finger) + key.size(), 20));
}

TEST(LeapWebSocketTest, AsksTheServiceForFramesOnEveryConnection) {
  LeapServer server;
  const auto source = OpenSource(server.source());
  ExpectTheHand(*source);
  EXPECT_EQ(source->Describe(), "Leap through the WebSocket of service 2.3.1+33747");
  server.Drop();
  ExpectTrouble(*source, "no Leap service");
  ExpectTheHand(*source);
  const std::string background = R"({"background":true})", focused = R"({"focused":true})";
  EXPECT_THAT(server.received(), testing::ElementsAre(background, focused, background, focused));
}

TEST(LeapWebSocketTest, ReadsEitherBuildOfTheBridgeAndSkipsItsStaleFrame) {
  for (const bool faulty : {false, true}) {
    const LeapServer server({.bridge = true, .omit_blank_line = faulty});
    const auto source = OpenSource(server.source());
    const std::vector<Reading> readings = ReadSome(*source, 5);
    EXPECT_THAT(Spell(readings), testing::MatchesRegex("h+"));
    EXPECT_LT(readings.at(1).device_ns.value_or(0) - readings.at(0).device_ns.value_or(0), 30 * kSecondNs);
    EXPECT_EQ(source->Describe(), "Leap through the WebSocket bridge");
  }
}

TEST(LeapWebSocketTest, ReadsEveryRealFrameExactlyWholeOrInFragments) {
  MIRRORLAB_NEEDS_SHARED();
  const std::vector<std::string> frames = RecordedFrames("test-paddle-rightwards");
  for (const bool fragment : {false, true}) {
    const LeapServer server({.fragment = fragment, .messages = frames, .period_ns = 0});
    const auto source = OpenSource(server.source(), {.patience_ns = kEndlessPatienceNs});
    const std::vector<Reading> readings = ReadSome(*source, 367);
    ASSERT_EQ(readings.size(), 367U);
    for (size_t i = 0; i < frames.size(); ++i) {
      ASSERT_EQ(readings[i].raw, RecordedTip(frames[i], 171)) << "frame " << i;
      ASSERT_EQ(readings[i].device_ns, 1000 * std::stoll(frames[i].substr(frames[i].find("\"timestamp\":") + 12)));
    }
    EXPECT_EQ(std::ranges::min(readings, {}, &Reading::raw).raw, -110.199);
    EXPECT_EQ(std::ranges::max(readings, {}, &Reading::raw).raw, 167.524);
    EXPECT_TRUE(!fragment || test::Eventually([&] { return server.pongs() >= 367; }, 20));
  }
}

TEST(LeapWebSocketTest, KeepsToOneOfTwoRealHands) {
  MIRRORLAB_NEEDS_SHARED();
  const std::vector<std::string> frames = RecordedFrames("confidence2-49fps");
  for (const auto& [hand, finger_id] : {std::pair{Hand::kLeft, 1231}, {Hand::kAny, 1231}, {Hand::kRight, 1241}}) {
    const LeapServer server({.messages = frames, .period_ns = 0});
    const auto source = OpenSource(server.source(), {.hand = hand, .patience_ns = kEndlessPatienceNs});
    const std::vector<Reading> readings = ReadSome(*source, frames.size());
    for (size_t i = 0; i < readings.size(); ++i) {
      ASSERT_EQ(readings[i].raw, RecordedTip(frames.at(i), finger_id)) << "frame " << i << " of " << finger_id;
    }
  }
}

TEST(LeapWebSocketTest, SkipsWhatIsNoFrameAndKeepsTheConnection) {
  const LeapServer server(
      {.bridge = true,
       .messages = {test::SyntheticLeapFrame(2, 1000), R"({"timestamp": 2, "hands": [{"direction": [-nan]}]})", "",
                    "[]", R"({"currentFrameRate":0,"hands":[],"id":0,"pointables":[],"timestamp":0})",
                    R"({"event":{"state":true,"type":"deviceConnect"}})",
                    R"({"id":3,"timestamp":9223372036854775807,"hands":[],"pointables":[]})",
                    R"({"id":4,"timestamp":2000,"hands":[],"pointables":[]})",
                    std::string(R"({"id":5,"timestamp":3000,"hands":[{"id":7}],)") +
                        R"("pointables":[{"handId":7,"type":1,"tool":true,"tipPosition":[1,2,3]}]})",
                    std::string(70'000, ' ') + test::SyntheticLeapFrame(6, 4000)}});
  const auto source = OpenSource(server.source());
  EXPECT_EQ(Spell(ReadSome(*source, 4)), "h--h");
  EXPECT_EQ(server.connections(), 1);
}

TEST(LeapWebSocketTest, WaitsForAServiceThatStartsLater) {
  const LeapServer server({.listening = false});
  const auto source = OpenSource(server.source(), {.patience_ns = kTestPatienceNs});
  ExpectTrouble(*source, server.source().substr(8) + "/v6.json (Connection refused)");
  server.Listen();
  ExpectTheHand(*source);
}

TEST(LeapWebSocketTest, LeavesASilentConnectionForANewOne) {
  LeapServer server({.bridge = true});
  const auto source = OpenSource(server.source(), {.patience_ns = kTestPatienceNs});
  ExpectTheHand(*source);
  server.Stall();
  ExpectTrouble(*source, "sends no frames");
  ExpectTheHand(*source);
  EXPECT_GE(server.connections(), 2);
}

TEST(LeapWebSocketTest, ExplainsWhyNothingComes) {
  const auto expect = [](const test::LeapServerOptions& options, const char* path, const char* words) {
    const LeapServer server(options);
    ExpectTrouble(*OpenSource(server.source() + path, {.patience_ns = kTestPatienceNs}), words);
  };
  expect({.device_attached = false}, "", "has no device");
  expect({.bridge = true, .device_attached = false}, "", "plugged in");
  expect({.messages = std::vector<std::string>(500, "undefined")}, "", "cannot be read");
  expect({.messages = {std::string(1'100'000, ' ')}}, "", "a message of over");
  expect({.bridge = true}, "/v7.json", "closed the connection");
  expect({}, "/v1.json", "version 1 of the protocol");
}

TEST(LeapWebSocketTest, AddressesGetTheLeapsDefaults) {
  EXPECT_EQ(ParseLeapUrl("127.0.0.1").url(), "ws://127.0.0.1:6437/v6.json");
  EXPECT_EQ(ParseLeapUrl("ws://localhost:7000/").url(), "ws://localhost:7000/v6.json");
  EXPECT_EQ(ParseLeapUrl("ws://[::1]/v7.json").url(), "ws://[::1]:6437/v7.json");
  for (const char* url : {"", "wss://a", "ws://", "ws://a:0", "ws://a:70000", "ws://a:b", "a:", "a/\r\nb", "::1"}) {
    EXPECT_THROW(ParseLeapUrl(url), std::invalid_argument) << url;
  }
}

TEST(LeapMessageTest, DamagedFramesNeverThrow) {
  const std::string whole = test::SyntheticLeapFrame(1, 1000);
  const std::string letters = "{}[]\",:-.e0 n";
  LeapMessageParser parser;
  std::mt19937 random(1);
  int frames = 0;
  for (int round = 0; round < 3000; ++round) {
    std::string text = whole;
    text[random() % text.size()] = letters[random() % letters.size()];
    frames += std::holds_alternative<LeapFrame>(parser.Parse(text)) ? 1 : 0;
  }
  EXPECT_THAT(frames, testing::AllOf(testing::Gt(100), testing::Lt(2900)));
}

}  // namespace
}  // namespace mirrorlab::capture
