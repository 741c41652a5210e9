#pragma once

#include <gmock/gmock.h>

#include <cmath>
#include <map>
#include <string>
#include <vector>

#include "tests/support/lab/lab.h"

namespace mirrorlab::test {

using TableRow = std::map<std::string, std::string>;

/// CSV with quotes, read without the product's reader.
inline std::vector<TableRow> ParseTable(const std::string& text) {
  std::vector<std::vector<std::string>> lines = {{""}};
  bool quoted = false;
  for (size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '"' && !(quoted && text[i + 1] == '"')) {
      quoted = !quoted;
    } else if (!quoted && (text[i] == ',' || text[i] == '\n')) {
      (text[i] == ',' ? lines.back() : lines.emplace_back()).emplace_back();
    } else {
      lines.back().back() += text[i] == '"' ? text[i++] : text[i];
    }
  }
  std::vector<TableRow> rows;
  for (size_t line = 1; line + 1 < lines.size(); ++line) {
    EXPECT_EQ(lines[line].size(), lines[0].size());
    TableRow& row = rows.emplace_back();
    for (size_t i = 0; i < lines[0].size(); ++i) row[lines[0][i]] = lines[line].at(i);
  }
  return rows;
}

/// Some of each row's cells, with a space between them.
inline std::vector<std::string> Cells(const std::vector<TableRow>& rows, const std::vector<std::string>& columns) {
  std::vector<std::string> lines;
  for (const TableRow& row : rows) {
    std::string line;
    for (const std::string& column : columns) line += " " + row.at(column);
    lines.push_back(line.substr(1));
  }
  return lines;
}

/// The admin runs one study, named "s".
class StudyRig : public testing::Test {
 protected:
  Outcome TryToLoad(const std::string& text, const std::string& token = Lab::kToken) {
    WriteFile(lab.folder / "s.toml", "name = 's'\ncountdown_s = 0.5\nreading_s = 0\n" + text);
    return lab.Ask({"study", "load", lab.folder / "s.toml"}, token);
  }
  void Load(const std::string& text, const std::string& token = Lab::kToken) {
    const Outcome outcome = TryToLoad(text, token);
    ASSERT_EQ(outcome.exit_code, 0) << outcome.err;
  }
  CreatedSession Start(const Arguments& participants, const std::string& token = Lab::kToken) {
    Arguments arguments = {"study", "start", "s"};
    for (const std::string& participant : participants) arguments.push_back("--participant=" + participant);
    const nlohmann::json json = lab.AskJson(arguments, token);
    return {json.at("session"), json.at("join_codes"), json.at("trials")};
  }
  std::unique_ptr<Process> Rehearse(const std::string& code, const std::string& movement) {
    return lab.Display(code, {"--source", "replay:" + movement, "--rehearse", "5"});
  }
  void Steer(const std::string& how, const CreatedSession& session, const Arguments& more = {}) {
    const Outcome outcome = lab.Ask(Arguments{"session", how, session.id} + more);
    ASSERT_EQ(outcome.exit_code, 0) << outcome.err;
  }
  bool Becomes(const std::string& trial_id, store::TrialStatus status) {
    return Eventually([&] { return lab.Trial(trial_id).status == status; });
  }
  /// A new lab's token.
  std::string AddLab(const std::string& name) { return lab.AskJson({"lab", "add", name}).at("token"); }
  /// A file of synthetic movement. The velocities of such sines differ by their amplitudes alone, which so decide the
  /// EMD.
  std::string Sine(const std::string& name, double amplitude) {
    std::string text = "t,x\n";
    for (int i = 0; i <= 1000; ++i) {
      text += std::to_string(i / 100.0) + "," + std::to_string(amplitude * std::sin(i * 0.0628)) + "\n";
    }
    WriteFile(lab.folder / (name + ".csv"), text);
    return lab.folder / (name + ".csv");
  }
  std::vector<TableRow> Table(const std::string& token = Lab::kToken) {
    const Outcome outcome = lab.Ask({"study", "export", "s", "--out", "-"}, token);
    EXPECT_EQ(outcome.exit_code, 0) << outcome.err;
    return ParseTable(outcome.out);
  }

  Lab lab;
};

}  // namespace mirrorlab::test
