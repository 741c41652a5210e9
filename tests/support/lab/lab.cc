#include "tests/support/lab/lab.h"

#include <algorithm>

#include "common/base/errors.h"
#include "common/base/units.h"

namespace mirrorlab::test {
namespace {

std::string OutputOf(const Outcome& outcome) {
  if (outcome.exit_code != 0) Fail("exit code {}: {}", outcome.exit_code, outcome.err);
  return outcome.out;
}

}  // namespace

Arguments operator+(Arguments first, const Arguments& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Environment operator+(Environment first, const Environment& second) {
  for (const auto& [name, value] : second) first[name] = value;
  return first;
}

Environment WithFaults(const Environment& settings) {
  return settings + Environment{{"LD_PRELOAD", BuildPath("tests/lib/libfaults.so")}};
}

Lab::Lab(Arguments server_arguments, Environment server_environment)
    : server_arguments_(std::move(server_arguments)), server_environment_(std::move(server_environment)) {
  std::filesystem::create_directory(folder / "server");
  if (server_environment_.contains("LD_PRELOAD")) {
    server_environment_["MIRRORLAB_TEST_DISK_FOLDER"] = folder / "server";
    server_environment_["MIRRORLAB_TEST_DISK_FILE"] = folder / "disk";
  }
  StartServer();
}

void Lab::StartServer() {
  const std::string kListening = "listening on 127.0.0.1:";
  std::string log;
  // Another test's connection may have the port for a moment.
  const bool started = Eventually([&] {
    server_.reset();
    server_ = std::make_unique<Process>(
        Arguments{Program("mirrorlab-server"), "--db", db(), "--listen", address()} + server_arguments_,
        Environment{{"MIRRORLAB_TOKEN", kToken}} + server_environment_);
    Eventually([&] { return server_->Wait(0) || server_->err().find(kListening) != std::string::npos; });
    log = server_->err();
    return log.find("port is in use") == std::string::npos;
  });
  if (!started || log.find(kListening) == std::string::npos) Fail("the server did not start: {}", log);
  port_ = std::stoi(log.substr(log.find(kListening) + kListening.size()));
}

std::string Lab::Url(const std::string& route) const {
  const std::string kStart = "http://127.0.0.1:";
  const std::string log = server_->err();
  const size_t at = log.find(kStart);
  if (at == std::string::npos) Fail("the server has no console: {}", log);
  return kStart + std::to_string(std::stoi(log.substr(at + kStart.size()))) + route;
}

Outcome Lab::Ask(const Arguments& arguments, const std::string& token) const {
  return Mirrorlab(arguments + Arguments{"--server", address()}, {{"MIRRORLAB_TOKEN", token}});
}

nlohmann::json Lab::AskJson(const Arguments& arguments, const std::string& token) const {
  return nlohmann::json::parse(OutputOf(Ask(arguments + Arguments{"--json"}, token)));
}

CreatedSession Lab::Create(Arguments arguments) const {
  for (const auto& [option, value] : Environment{{"--countdown", "0.8"}, {"--reading-time", "0"}}) {
    if (std::ranges::count(arguments, option) == 0) arguments = arguments + Arguments{option, value};
  }
  const nlohmann::json json = AskJson(Arguments{"session", "create"} + arguments);
  CreatedSession session{json.at("session"), json.at("join_codes"), json.at("trials")};
  if (json.contains("watch_code")) session.codes.push_back(json["watch_code"]);
  return session;
}

std::unique_ptr<Process> Lab::Client(const std::string& program, const std::string& code, const Arguments& arguments,
                                     int port, const Environment& environment) const {
  return std::make_unique<Process>(
      Arguments{Program(program), "--server", AddressOf(port == 0 ? port_ : port), "--join", code} + arguments,
      Environment{{"XDG_STATE_HOME", folder / "state"}, {"SDL_VIDEODRIVER", "dummy"}} + environment);
}

std::unique_ptr<Process> Lab::Capture(const std::string& code, const Arguments& arguments, int port,
                                      const Environment& environment) const {
  return Client("mirrorlab-capture", code, arguments, port, environment);
}

std::unique_ptr<Process> Lab::Display(const std::string& code, const Arguments& arguments, int port,
                                      const Environment& environment) const {
  return Client("mirrorlab-display", code, arguments, port, environment);
}

std::string Lab::Movement(int seed) const {
  std::string file = folder / fmt::format("synthetic{}.csv", seed);
  if (!std::filesystem::exists(file)) {
    OutputOf(Mirrorlab({"synthesize", "--seed", std::to_string(seed), "--duration", "60", "--out", file}));
  }
  return file;
}

std::map<std::string, std::vector<double>> Lab::Export(const std::string& id, const std::string& format,
                                                       const Arguments& arguments) const {
  const std::string file = folder / "exported.csv";
  OutputOf(Mirrorlab(Arguments{"export", "--db", db(), "--trial", id, "--format", format, "--out", file} + arguments));
  return ReadColumns(file);
}

nlohmann::json Lab::Analyze(const std::string& id, const Arguments& arguments) const {
  return nlohmann::json::parse(
      OutputOf(Mirrorlab(Arguments{"analyze", "--db", db(), "--trial", id, "--json"} + arguments)));
}

bool Lab::Verifies() const { return Mirrorlab({"verify", "--db", db()}).exit_code == 0; }

void Lab::AwaitStored(const std::string& id, double t_s) const {
  store::Reader reader(db());
  const bool stored = Eventually([&] {
    return reader.connection().Integer("SELECT max(t_ns) FROM sample_rows WHERE trial = ? AND seat = 1",
                                       reader.KeyOf(id)) >= ToNanoseconds(t_s);
  });
  if (!stored) Fail("no sample from {} s was stored. The server says: {}", t_s, server_->err());
}

testing::AssertionResult EndsWell(Process& process, double timeout_s) {
  const std::optional<int> code = process.Wait(timeout_s);
  if (code == 0) return testing::AssertionSuccess();
  return testing::AssertionFailure() << (code ? fmt::format("exit code {}", *code) : "still running") << ":\n"
                                     << process.err();
}

testing::AssertionResult FailsWith(const Outcome& outcome, const std::string& cause) {
  const std::string last_line = outcome.err.substr(outcome.err.rfind('\n', outcome.err.size() - 2) + 1);
  if (outcome.exit_code > 0 && outcome.exit_code < 128 && last_line.find(cause) != std::string::npos)
    return testing::AssertionSuccess();
  return testing::AssertionFailure() << "exit code " << outcome.exit_code << ", expecting \"" << cause << "\":\n"
                                     << outcome.err;
}

testing::AssertionResult FailsWith(Process& process, const std::string& cause) {
  const int code = process.Wait().value_or(-1);
  return FailsWith({code, process.out(), process.err()}, cause);
}

}  // namespace mirrorlab::test
