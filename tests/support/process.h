#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "tests/support/files.h"

namespace mirrorlab::test {

using Arguments = std::vector<std::string>;
using Environment = std::map<std::string, std::string>;

/// The path of one of the product's programs.
std::string Program(const std::string& name);

/// A child process, which is killed with this object or with the test.
class Process {
 public:
  /// `environment` adds to this process's own.
  explicit Process(const Arguments& arguments, const Environment& environment = {});
  Process(const Process&) = delete;
  ~Process();

  /// Its exit code, or 128 plus the signal that ended it. Empty if it still runs after the time.
  std::optional<int> Wait(double timeout_s = 120);
  void Signal(int signal);
  void WriteInput(const std::string& text) const;
  void CloseInput();

  [[nodiscard]] std::string out() const { return ReadFile(folder_ / "out"); }
  [[nodiscard]] std::string err() const { return ReadFile(folder_ / "err"); }
  [[nodiscard]] int pid() const { return pid_; }

 private:
  TempFolder folder_;
  int pid_ = -1;
  int input_ = -1;
  std::optional<int> exit_code_;
};

struct Outcome {
  int exit_code;
  std::string out;
  std::string err;
};

/// Runs a program to its end. The exit code is -1 if that took too long.
Outcome Execute(const Arguments& arguments, const Environment& environment = {}, double timeout_s = 300);

/// Runs the `mirrorlab` program.
Outcome Mirrorlab(Arguments arguments, const Environment& environment = {});

/// Polls until the condition holds. False if it never did.
bool Eventually(const std::function<bool()>& condition, double timeout_s = 60);

}  // namespace mirrorlab::test
