#pragma once

#include <gmock/gmock.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <string>

#include "tests/support/process.h"

namespace mirrorlab::experiments {

/// A folder with synthetic solos in solo1.csv to solo3.csv.
class CommandTest : public testing::Test {
 protected:
  void SetUp() override {
    for (const std::string seed : {"1", "2", "3"}) {
      Succeed({"synthesize", "--seed", seed, "--duration", "12", "--out", folder / ("solo" + seed + ".csv")});
    }
  }

  [[nodiscard]] std::string Solo(int number) const { return folder / ("solo" + std::to_string(number) + ".csv"); }
  static std::string Recorded(const std::string& number) {
    return test::SharedPath("data/signatures/signature" + number + ".csv");
  }

  static std::string Succeed(const test::Arguments& arguments) {
    const test::Outcome outcome = test::Mirrorlab(arguments);
    EXPECT_EQ(outcome.exit_code, 0) << outcome.err;
    return outcome.out;
  }

  static nlohmann::json Json(test::Arguments arguments) {
    arguments.emplace_back("--json");
    return nlohmann::json::parse(Succeed(arguments));
  }

  static void ExpectRefusal(const test::Arguments& arguments, const std::string& cause) {
    const test::Outcome outcome = test::Mirrorlab(arguments);
    EXPECT_THAT(outcome.exit_code, testing::AnyOf(1, 2)) << cause;
    EXPECT_THAT(outcome.err, testing::HasSubstr(cause));
    EXPECT_EQ(std::ranges::count(outcome.err, '\n'), 1) << outcome.err;
  }

  test::TempFolder folder;
};

}  // namespace mirrorlab::experiments
