#pragma once

#include <memory>
#include <nlohmann/json.hpp>

#include "common/store/reader.h"
#include "tests/support/process.h"

namespace mirrorlab::test {

Arguments operator+(Arguments first, const Arguments& second);
Environment operator+(Environment first, const Environment& second);

/// For a process whose clocks or disk are to misbehave; see tests/support/shims.
Environment WithFaults(const Environment& settings);

struct CreatedSession {
  std::string id;
  std::vector<std::string> codes;  ///< The humans', or the watcher's.
  std::vector<std::string> trials;
};

/// A real server on a file of its own, and the real programs around it. Failures throw, with the program's words.
class Lab {
 public:
  static constexpr const char* kToken = "a-token-for-tests";

  explicit Lab(Arguments server_arguments = {}, Environment server_environment = {});

  /// On the same file and port.
  void StartServer();
  Process& server() { return *server_; }
  [[nodiscard]] int port() const { return port_; }
  [[nodiscard]] std::string address() const { return AddressOf(port_); }
  [[nodiscard]] static std::string AddressOf(int port) { return "127.0.0.1:" + std::to_string(port); }
  /// For a server that was given `--http 127.0.0.1:0`.
  [[nodiscard]] std::string Url(const std::string& route) const;
  [[nodiscard]] std::string db() const { return folder / "server/lab.db"; }

  /// `mirrorlab ARGUMENTS --server ...` with the admin's token, or another.
  [[nodiscard]] Outcome Ask(const Arguments& arguments, const std::string& token = kToken) const;
  [[nodiscard]] nlohmann::json AskJson(const Arguments& arguments, const std::string& token = kToken) const;
  /// With a short countdown and no reading time, unless the arguments say otherwise.
  [[nodiscard]] CreatedSession Create(Arguments arguments) const;

  /// Clients that reach the server at `port`, or directly. A display draws nowhere unless the environment says.
  [[nodiscard]] std::unique_ptr<Process> Capture(const std::string& code, const Arguments& arguments, int port = 0,
                                                 const Environment& environment = {}) const;
  [[nodiscard]] std::unique_ptr<Process> Display(const std::string& code, const Arguments& arguments = {}, int port = 0,
                                                 const Environment& environment = {}) const;

  /// A file of synthetic movement.
  [[nodiscard]] std::string Movement(int seed) const;

  [[nodiscard]] store::Trial Trial(const std::string& id) const { return store::Reader(db()).LoadTrial(id); }
  [[nodiscard]] std::map<std::string, std::vector<double>> Export(const std::string& id, const std::string& format,
                                                                  const Arguments& arguments = {}) const;
  [[nodiscard]] nlohmann::json Analyze(const std::string& id, const Arguments& arguments = {}) const;
  [[nodiscard]] bool Verifies() const;
  /// Waits until seat 1 has a stored sample at or after the time.
  void AwaitStored(const std::string& id, double t_s) const;

  TempFolder folder;

 private:
  [[nodiscard]] std::unique_ptr<Process> Client(const std::string& program, const std::string& code,
                                                const Arguments& arguments, int port,
                                                const Environment& environment) const;

  Arguments server_arguments_;
  Environment server_environment_;
  std::unique_ptr<Process> server_;
  int port_ = 0;
};

/// For EXPECT_TRUE: the process ends with exit code 0. If not, its log is shown.
testing::AssertionResult EndsWell(Process& process, double timeout_s = 120);

/// For EXPECT_TRUE: a non-zero exit code, and the cause in the last line of standard error.
testing::AssertionResult FailsWith(const Outcome& outcome, const std::string& cause);
testing::AssertionResult FailsWith(Process& process, const std::string& cause);

}  // namespace mirrorlab::test
