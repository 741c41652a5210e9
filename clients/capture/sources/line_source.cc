#include "clients/capture/sources/line_source.h"

#include <spdlog/spdlog.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <string_view>
#include <thread>

#include "clients/capture/sources/printable.h"
#include "common/base/clock.h"

namespace mirrorlab::capture {
namespace {

constexpr size_t kLongestLine = 1000;
constexpr int64_t kWarningIntervalNs = 5 * kSecondNs;

class LineSource final : public Source {
 public:
  LineSource(TextReader reader, int64_t patience_ns) : reader_(std::move(reader)), patience_ns_(patience_ns) {}

  void Read(int64_t timeout_ns, std::vector<Reading>& readings) override {
    if (ended_) {
      std::this_thread::sleep_for(std::chrono::nanoseconds(timeout_ns));
      return;
    }
    const std::optional<std::string> text = reader_(timeout_ns);
    const int64_t now_ns = MonotonicNs();
    ended_ = !text;
    for (const char letter : text.value_or(line_.empty() ? "" : "\n")) {
      if (letter != '\n') {
        if (line_.size() <= kLongestLine) line_ += letter;
        continue;
      }
      ++line_number_;
      heard_ns_ = now_ns;
      readings.push_back({.raw = Parse(line_), .arrival_ns = now_ns});
      line_.clear();
    }
  }

  [[nodiscard]] std::string Describe() const override { return "standard input"; }

  [[nodiscard]] std::string Trouble() const override {
    if (ended_)
      return fmt::format("standard input ended after {} lines: check the program that feeds it", line_number_);
    if (MonotonicNs() - heard_ns_ < patience_ns_) return {};
    return "no lines arrive on standard input: pipe in one position a line, and flush after each";
  }

  [[nodiscard]] double default_range() const override { return 1; }

 private:
  std::optional<double> Parse(std::string_view text) {
    if (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);  // PowerShell begins with a byte order mark.
    text.remove_prefix(std::min(text.find_first_not_of(" \t\r"), text.size()));
    text = text.substr(0, text.find_last_not_of(" \t\r") + 1);
    if (text.empty() || text == "NA") return std::nullopt;
    const char* end = text.data() + text.size();
    const bool plus = text.starts_with('+') && !text.starts_with("+-");
    double value = 0;
    const std::from_chars_result result = std::from_chars(text.data() + (plus ? 1 : 0), end, value);
    if (result.ec == std::errc() && result.ptr == end && line_.size() <= kLongestLine && !std::isinf(value)) {
      return std::isnan(value) ? std::nullopt : std::optional(value);
    }
    ++bad_lines_;
    if (bad_lines_ == 1 || heard_ns_ - warned_ns_ >= kWarningIntervalNs) {
      warned_ns_ = heard_ns_;
      spdlog::warn("line {} of standard input is '{}', not one number such as -0.25, and counts as a lost hand{}",
                   line_number_, Printable(text), bad_lines_ > 1 ? fmt::format(" ({} so far)", bad_lines_) : "");
    }
    return std::nullopt;
  }

  TextReader reader_;
  int64_t patience_ns_;
  std::string line_;
  int64_t line_number_ = 0;
  int64_t bad_lines_ = 0;
  int64_t heard_ns_ = MonotonicNs();
  int64_t warned_ns_ = 0;
  bool ended_ = false;
};

}  // namespace

std::unique_ptr<Source> OpenLines(TextReader reader, const SourceOptions& options) {
  return std::make_unique<LineSource>(std::move(reader), options.patience_ns);
}

}  // namespace mirrorlab::capture
