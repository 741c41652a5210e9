#include <google/protobuf/compiler/importer.h>
#include <google/protobuf/dynamic_message.h>
#include <google/protobuf/text_format.h>
#include <google/protobuf/util/json_util.h>

#include <boost/algorithm/string/replace.hpp>

#include "common/wire/stored/trials.h"
#include "mirrorlab/v1/session_service.pb.h"
#include "tests/access/expectations.h"
#include "tests/access/labs.h"
#include "tests/access/raw_calls.h"

namespace mirrorlab::test {
namespace {

namespace pb = google::protobuf;
using testing::AnyOf;

/// The methods come from the .proto files themselves, so that none can be left out by not being linked or served.
class EveryCall : public TwoLabs {
 protected:
  EveryCall() {
    sources.MapPath("", SourcePath("proto"));
    for (const auto& entry : std::filesystem::directory_iterator(SourcePath("proto/mirrorlab/v1"))) {
      const pb::FileDescriptor* file = importer.Import("mirrorlab/v1/" + entry.path().filename().string());
      for (int i = 0; i < file->service_count(); ++i) {
        for (int j = 0; j < file->service(i)->method_count(); ++j) methods.push_back(file->service(i)->method(j));
      }
    }
  }

  void GiveNorthOneOfEverything() {
    Import(north, 1, "calm-trace", "Wren77");
    const std::string study_file = SourcePath("docs/examples/studies/paper.toml");
    ASSERT_EQ(lab.Ask({"study", "load", study_file}, north).exit_code, 0);
    store::Reader reader(lab.db());
    store::Query study = reader.connection().Select("SELECT id FROM studies");
    ASSERT_TRUE(study.Next());
    const nlohmann::json open = Create(north, {"--signature", "calm-trace", "--participant", "Wren77"});
    join_code = open.at("join_codes").at(0);
    real = {{"$LAB", added.at("lab")},
            {"$SPARE", lab.AskJson({"token", "add"}, north).at("id")},
            {"$SIGNATURE", "calm-trace"},
            {"$PERSON", "Wren77"},
            {"$STUDY", study.Text(0)},
            {"$SESSION", open.at("session")},
            {"$TRIAL", Play(Create(north, {"--signature", "calm-trace", "--participant", "Wren77"}), {2})}};

    v1::CreateSessionRequest request;
    store::Trial trial = lab.Trial(real["$TRIAL"]);
    trial.game.seats[1].signature = nullptr;
    trial.seats = {{}, {.signature_name = "north/$SIGNATURE"}};
    *request.add_trials() = wire::SettingsOf(trial, wire::Signatures::kWithout);
    plan = request.DebugString();
    toml = boost::replace_all_copy(nlohmann::json(ReadFile(study_file)).dump(), "'", "\\'");
    toml = toml.substr(1, toml.size() - 2);
  }

  static std::string RouteOf(const pb::MethodDescriptor& method) {
    return "/api/" + method.service()->name() + "/" + method.name();
  }

  /// Each credential gets the answer that is due to it, and no refused call changes anything.
  void TryEveryCredential();

  RawAnswer Call(const pb::MethodDescriptor& method, std::string text, const std::string& token,
                 const Environment& words) {
    boost::replace_all(text, "$PLAN", plan);
    for (const auto& [word, value] : words) boost::replace_all(text, word, value);
    boost::replace_all(text, "$TOML", toml);
    const std::unique_ptr<pb::Message> request(factory.GetPrototype(method.input_type())->New());
    EXPECT_TRUE(pb::TextFormat::ParseFromString(text, request.get())) << text;
    if (std::string json; over_http) {
      EXPECT_TRUE(pb::util::MessageToJsonString(*request, &json).ok());
      return CallHttp(lab.Url(RouteOf(method)), token, json);
    }
    return CallRaw(lab.address(), "/" + method.service()->full_name() + "/" + method.name(), token,
                   request->SerializeAsString());
  }

  void ForEachExpectation(const std::function<void(const pb::MethodDescriptor&, const Expectation&)>& check) {
    for (const Expectation& expected : Expectations()) {
      SCOPED_TRACE(testing::Message() << expected.method << " " << expected.request);
      for (const pb::MethodDescriptor* method : methods) {
        if (method->name() == expected.method) check(*method, expected);
      }
    }
  }

  void ExpectStrangerKeptOut(const pb::MethodDescriptor& method, const Expectation& expected) {
    RawAnswer answer = Call(method, expected.request, south, real);
    if (expected.stranger == Stranger::kDenied) {
      EXPECT_EQ(answer.code, grpc::PERMISSION_DENIED) << answer.text;
    } else if (expected.stranger == Stranger::kOwnOnly) {
      EXPECT_EQ(answer.code, grpc::OK) << answer.text;
      for (const auto& [word, value] : real) EXPECT_EQ(answer.text.find(value), std::string::npos) << word;
    } else {
      Environment made_up;
      for (const auto& [word, value] : real) boost::replace_all(answer.text, value, made_up[word] = "nothing");
      const RawAnswer absent = Call(method, expected.request, south, made_up);
      EXPECT_NE(answer.code, grpc::OK);
      EXPECT_EQ(answer.code, absent.code);
      EXPECT_EQ(answer.text, absent.text);
    }
  }

  std::string StateOfNorth() {
    std::string state;
    for (const char* kind : {"session", "signature", "token", "study"})
      state += lab.Ask({kind, "list", "--json"}, north).out;
    return state + lab.Ask({"trials", "--json"}, north).out;
  }

  pb::compiler::DiskSourceTree sources;
  pb::compiler::Importer importer{&sources, nullptr};
  pb::DynamicMessageFactory factory;
  std::vector<const pb::MethodDescriptor*> methods;
  bool over_http = false;
  Environment real;
  std::string join_code, plan, toml;
};

TEST_F(EveryCall, IsListedByReflectionAndHasAnExpectation) {
  const std::string list_services("\x3a\x00", 2);
  const RawAnswer listed =
      CallRaw(lab.address(), "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo", "", list_services);
  ASSERT_GT(methods.size(), 20);
  for (const pb::MethodDescriptor* method : methods) {
    EXPECT_THAT(listed.text, testing::HasSubstr(method->service()->full_name()));
    const bool for_stations = method->name() == "Play" || method->name() == "ReadClock";
    EXPECT_TRUE(for_stations || std::ranges::count(Expectations(), method->name(), &Expectation::method) > 0)
        << "add " << method->name() << " to expectations.h";
  }
}

void EveryCall::TryEveryCredential() {
  ASSERT_NO_FATAL_FAILURE(GiveNorthOneOfEverything());
  const nlohmann::json revoked = lab.AskJson({"token", "add"}, north);
  ASSERT_EQ(lab.Ask({"token", "revoke", revoked.at("id")}, north).exit_code, 0);
  const std::string analyst = lab.AskJson({"token", "add", "--read-only"}, north).at("token");
  const std::string before = StateOfNorth();
  const auto unknown = AnyOf(grpc::UNAUTHENTICATED, grpc::RESOURCE_EXHAUSTED);

  ForEachExpectation([&](const pb::MethodDescriptor& method, const Expectation& expected) {
    EXPECT_EQ(Call(method, expected.request, "", real).code, grpc::UNAUTHENTICATED);
    for (const std::string& secret : Arguments{"wrong", revoked.at("token"), join_code}) {
      EXPECT_THAT(Call(method, expected.request, secret, real).code, unknown);
    }
    const RawAnswer read = Call(method, expected.request, analyst, real);
    EXPECT_EQ(read.code, expected.needs == Needs::kAnyToken ? grpc::OK : grpc::PERMISSION_DENIED) << read.text;
    ExpectStrangerKeptOut(method, expected);
  });
  // No token is a station's secret.
  for (const std::string& token : Arguments{"", "wrong", revoked.at("token"), analyst, south, Lab::kToken}) {
    for (const bool resuming : {false, true}) {
      v1::PlayRequest first;
      first.mutable_hello()->set_kind(v1::CLIENT_KIND_CAPTURE);
      resuming ? first.mutable_hello()->set_credential(token) : first.mutable_hello()->set_join_code(token);
      const RawAnswer answer =
          CallRaw(lab.address(), "/mirrorlab.v1.StationService/Play", token, first.SerializeAsString());
      EXPECT_THAT(answer.code, unknown);
    }
  }
  EXPECT_EQ(CallRaw(lab.address(), "/mirrorlab.v1.StationService/ReadClock", "", "").code, grpc::OK);
  EXPECT_EQ(StateOfNorth(), before);

  // The refusals were not for a fault in the requests.
  ForEachExpectation([&](const pb::MethodDescriptor& method, const Expectation& expected) {
    const RawAnswer own = Call(method, expected.request, expected.needs == Needs::kAdmin ? Lab::kToken : north, real);
    EXPECT_EQ(own.code, grpc::OK) << own.text;
  });
}

TEST_F(EveryCall, OverGrpcAnswersOnlyThoseWhoMayMakeIt) { TryEveryCredential(); }

TEST_F(EveryCall, OverHttpAnswersOnlyThoseWhoMayMakeIt) {
  over_http = true;
  TryEveryCredential();
}

TEST_F(EveryCall, EachRouteIsACallWithAnExpectationOrNeedsATokenOrIsTheSameForAll) {
  std::set<std::string> expected;
  ForEachExpectation([&](const pb::MethodDescriptor& method, const Expectation&) { expected.insert(RouteOf(method)); });
  const nlohmann::json revoked = lab.AskJson({"token", "add"}, north);
  ASSERT_EQ(lab.Ask({"token", "revoke", revoked.at("id")}, north).exit_code, 0);
  const Arguments invalid{"", "wrong", revoked.at("token"), Create(north, {"--solo"}).at("join_codes").at(0)};
  const Arguments valid{south, lab.AskJson({"token", "add", "--read-only"}, north).at("token")};

  std::set<std::string> calls;
  std::set<std::string> open;
  std::istringstream routes(CallHttp(lab.Url("/routes"), "").text);
  for (std::string verb, route; routes >> verb >> route;) {
    SCOPED_TRACE(route);
    if (verb == "POST") {
      calls.insert(route);
    } else if (route == "/metrics") {
      for (const std::string& secret : invalid) EXPECT_EQ(CallHttp(lab.Url(route), secret).code, grpc::UNAUTHENTICATED);
      for (const std::string& token : valid) {
        EXPECT_THAT(
            CallHttp(lab.Url(route), token).text,
            testing::AllOf(testing::HasSubstr("mirrorlab_open_sessions 1"), testing::Not(testing::HasSubstr("north"))));
      }
    } else {
      open.insert(route);
      const std::string admins = CallHttp(lab.Url(route), Lab::kToken).text;
      for (const std::string& secret : invalid + valid) EXPECT_TRUE(CallHttp(lab.Url(route), secret).text == admins);
    }
  }
  EXPECT_EQ(calls, expected);
  EXPECT_THAT(open, testing::ElementsAre("/", "/console.css", "/console.js", "/frame", "/icon.svg",
                                         "/licenses/preact.txt", "/licenses/uplot.txt", "/routes"));
}

TEST_F(EveryCall, LimitsWrongSecretsAndALabsCallsButNoValidJoinAndNotTheAdmin) {
  const nlohmann::json session = Create(north, {"--solo"});
  const auto reaches_limit = [&](const char* path, const std::string& token, int calls) {
    while (calls-- > 0) {
      if (CallRaw(lab.address(), path, token, "").code == grpc::RESOURCE_EXHAUSTED) return true;
    }
    return false;
  };
  const char* create = "/mirrorlab.v1.SessionService/CreateSession";
  EXPECT_TRUE(reaches_limit("/mirrorlab.v1.LabService/WhoAmI", "wrong", 300));
  Play(session, {1});
  EXPECT_TRUE(reaches_limit(create, north, 500));
  EXPECT_FALSE(reaches_limit(create, south, 1));
  EXPECT_FALSE(reaches_limit(create, Lab::kToken, 300));
}

}  // namespace
}  // namespace mirrorlab::test
