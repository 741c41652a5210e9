#include "clients/cli/trial_options/filter_options.h"

#include <optional>
#include <string>

#include "common/base/errors.h"

namespace mirrorlab::cli {
namespace {

// An empty value, as from a shell variable that is not set, would otherwise match every trial.
std::string WhyEmpty(const std::string& value) { return value.empty() ? "the value is empty" : ""; }

template <typename Enum>
CLI::Option* AddWordOption(CLI::App& command, const std::string& name, std::optional<Enum>& word, const char* help) {
  return command.add_option_function<std::string>(
      name, [&word](const std::string& text) { word = store::Parse<Enum>(text); }, help);
}

}  // namespace

void AddFilterOptions(CLI::App& command, store::TrialFilter& filter) {
  const auto describe = [](CLI::Option* option, const char* value) {
    option->type_name(value)->group(kFilterGroup)->check(WhyEmpty);
  };
  const auto set_limit = [&filter](int64_t count) {
    if (count < 1) Refuse("--limit is {}, and must be at least 1", count);
    filter.limit = count;
  };
  describe(command.add_option("--trial", filter.ids, "This trial; repeat it for more")->allow_extra_args(false), "ID");
  describe(command.add_option("--session", filter.session_id, "Trials of this session"), "ID");
  describe(command.add_option("--participant", filter.participant, "Trials with this participant"), "PSEUDONYM");
  describe(command.add_option("--dyad", filter.dyad, "Trials of this dyad"), "NAME");
  describe(command.add_option("--experiment", filter.experiment, "Trials of this sweep, design or import"), "NAME");
  describe(command.add_option_function<std::string>(
               "--lab", [&filter](const std::string& lab) { filter.lab_id = lab; }, "Trials of this lab"),
           "NAME");
  describe(command.add_option("--study", filter.study_id, "Trials of this study"), "NAME");
  describe(AddWordOption(command, "--kind", filter.kind, "solo, joint or leader_follower"), "KIND");
  describe(AddWordOption(command, "--origin", filter.origin, "live, simulated or imported"), "ORIGIN");
  describe(AddWordOption(command, "--status", filter.status, "waiting, running, complete, aborted or incomplete"),
           "STATUS");
  describe(command.add_option_function<int64_t>("--limit", set_limit, "Only the newest so many"), "N");
  describe(command.add_option("--before", filter.before_id, "Only those older than this trial: the next page"), "ID");
}

std::vector<std::string> MatchingIds(store::Reader& reader, const store::TrialFilter& filter) {
  for (const std::string& id : filter.ids) reader.KeyOf(id);
  std::vector<std::string> ids;
  for (const store::Trial& trial : reader.ListTrials(filter)) ids.push_back(trial.id);
  return ids;
}

}  // namespace mirrorlab::cli
