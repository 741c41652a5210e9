#pragma once

#include <gmock/gmock.h>

#include "tests/support/lab/lab.h"

namespace mirrorlab::test {

/// A server with the labs north and south.
class TwoLabs : public testing::Test {
 protected:
  /// `session create`, without a display.
  nlohmann::json Create(const std::string& token, const Arguments& arguments, const char* duration_s = "1") {
    return lab.AskJson(
        Arguments{"session", "create", "--headless", "--countdown", "0.3", "--duration", duration_s} + arguments,
        token);
  }

  /// Plays it, with the synthetic movement of one seed for each human, and returns the first trial's id.
  std::string Play(const nlohmann::json& session, const std::vector<int>& seeds) {
    std::vector<std::unique_ptr<Process>> clients;
    clients.reserve(seeds.size());
    for (const int seed : seeds) {
      clients.push_back(
          lab.Capture(session.at("join_codes").at(clients.size()), {"--source", "replay:" + lab.Movement(seed)}));
    }
    for (const auto& client : clients) EXPECT_TRUE(EndsWell(*client));
    return session.at("trials").at(0);
  }

  void Import(const std::string& token, int seed, const std::string& name, const std::string& participant) {
    EXPECT_EQ(lab.Ask({"signature", "import", lab.Movement(seed), "--name", name, "--participant", participant}, token)
                  .exit_code,
              0);
  }

  std::vector<std::string> Column(const Arguments& command, const std::string& token, const char* key) {
    std::vector<std::string> values;
    for (const nlohmann::json& row : lab.AskJson(command, token)) values.push_back(row.at(key));
    return values;
  }

  Lab lab{{"--http", "127.0.0.1:0"}};
  nlohmann::json added = lab.AskJson({"lab", "add", "north"});
  std::string north = added.at("token");
  std::string south = lab.AskJson({"lab", "add", "south"}).at("token");
};

}  // namespace mirrorlab::test
