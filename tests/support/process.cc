#include "tests/support/process.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <thread>

#include "common/base/clock.h"
#include "common/base/errors.h"
#include "common/base/units.h"

namespace mirrorlab::test {
namespace {

std::vector<char*> NullTerminated(std::vector<std::string>& strings) {
  std::vector<char*> pointers;
  pointers.reserve(strings.size() + 1);
  for (std::string& text : strings) pointers.push_back(text.data());
  pointers.push_back(nullptr);
  return pointers;
}

}  // namespace

std::string Program(const std::string& name) { return BuildPath("bin/" + name).string(); }

Process::Process(const Arguments& arguments, const Environment& environment) {
  std::vector<std::string> words = arguments;
  std::vector<std::string> variables;
  for (const auto& [name, value] : environment) variables.push_back(fmt::format("{}={}", name, value));
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string variable = *entry;
    if (!environment.contains(variable.substr(0, variable.find('=')))) variables.push_back(variable);
  }
  const std::vector<char*> argv = NullTerminated(words);
  const std::vector<char*> envp = NullTerminated(variables);
  const std::string out_file = folder_ / "out";
  const std::string err_file = folder_ / "err";
  std::signal(SIGPIPE, SIG_IGN);
  int ends[2];
  if (pipe2(ends, O_CLOEXEC) != 0 || (pid_ = fork()) < 0) Fail("cannot start {}", arguments[0]);
  if (pid_ == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    std::signal(SIGPIPE, SIG_DFL);
    dup2(ends[0], STDIN_FILENO);
    dup2(open(out_file.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600), STDOUT_FILENO);
    dup2(open(err_file.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600), STDERR_FILENO);
    execvpe(argv[0], argv.data(), envp.data());
    _exit(127);
  }
  close(ends[0]);
  input_ = ends[1];
}

Process::~Process() {
  CloseInput();
  Signal(SIGKILL);
  Wait();
}

std::optional<int> Process::Wait(double timeout_s) {
  Eventually(
      [this] {
        int status = 0;
        if (!exit_code_ && waitpid(pid_, &status, WNOHANG) == pid_) {
          exit_code_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
        }
        return exit_code_.has_value();
      },
      timeout_s);
  return exit_code_;
}

void Process::Signal(int signal) {
  if (!exit_code_) kill(pid_, signal);
}

void Process::WriteInput(const std::string& text) const {
  [[maybe_unused]] const ssize_t written = write(input_, text.data(), text.size());
}

void Process::CloseInput() {
  if (input_ >= 0) close(std::exchange(input_, -1));
}

Outcome Execute(const Arguments& arguments, const Environment& environment, double timeout_s) {
  Process process(arguments, environment);
  process.CloseInput();
  const int exit_code = process.Wait(timeout_s).value_or(-1);
  return {exit_code, process.out(), process.err()};
}

Outcome Mirrorlab(Arguments arguments, const Environment& environment) {
  arguments.insert(arguments.begin(), Program("mirrorlab"));
  return Execute(arguments, environment);
}

bool Eventually(const std::function<bool()>& condition, double timeout_s) {
  const int64_t deadline_ns = MonotonicNs() + ToNanoseconds(timeout_s);
  while (!condition()) {
    if (MonotonicNs() >= deadline_ns) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  return true;
}

}  // namespace mirrorlab::test
