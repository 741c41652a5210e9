#include "common/program/manual.h"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <cctype>
#include <sstream>
#include <string>
#include <vector>

#include "common/base/version.h"

namespace mirrorlab {
namespace {

struct ManualEntry {
  std::string words;  ///< Such as "mirrorlab session create".
  const CLI::App* app = nullptr;
  std::vector<const CLI::Option*> options;
  std::vector<std::string> subcommands;
};

/// The program and all its commands, each before its own subcommands.
std::vector<ManualEntry> ManualEntries(const CLI::App& program) {
  std::vector<ManualEntry> entries;
  std::vector<ManualEntry> pending{{program.get_name(), &program}};
  while (!pending.empty()) {
    ManualEntry entry = std::move(pending.back());
    pending.pop_back();
    std::vector<ManualEntry> below;
    // CLI11 keeps a group of options as a subcommand without a name, and hides whatever is in the group "".
    std::vector<const CLI::App*> groups{entry.app};
    for (size_t i = 0; i < groups.size(); ++i) {
      for (const CLI::Option* option : groups[i]->get_options()) {
        if (!option->get_group().empty() && (i == 0 || option != groups[i]->get_help_ptr())) {
          entry.options.push_back(option);
        }
      }
      for (const CLI::App* child : groups[i]->get_subcommands({})) {
        if (child->get_group().empty()) continue;
        if (child->get_name().empty()) {
          groups.push_back(child);
        } else {
          entry.subcommands.push_back(child->get_name());
          below.push_back({entry.words + " " + child->get_name(), child});
        }
      }
    }
    pending.insert(pending.end(), below.rbegin(), below.rend());
    entries.push_back(std::move(entry));
  }
  return entries;
}

/// Text that roff shows as it is, so that a command can be copied from the page.
std::string Roff(std::string_view text) {
  std::string escaped;
  for (const char letter : text) {
    if (letter == '.' && (escaped.empty() || escaped.back() == '\n')) escaped += "\\&";
    if (letter == '\\') {
      escaped += "\\e";
    } else if (letter == '-') {
      escaped += "\\-";
    } else if (letter == '\'') {
      escaped += "\\(aq";
    } else if (letter == '~') {
      escaped += "\\(ti";
    } else {
      escaped += letter;
    }
  }
  return escaped;
}

void PrintManOption(const CLI::Option& option) {
  std::string value = option.get_option_text();
  if (value.empty() && option.get_items_expected_max() > 0) value = option.get_type_name();
  const std::string fallback = option.get_items_expected_max() > 0 ? option.get_default_str() : "";
  fmt::print(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}", Roff(option.get_name(!option.nonpositional(), option.nonpositional())),
             Roff(value), Roff(option.get_description()));
  if (!fallback.empty()) fmt::print(" [{}]", Roff(fallback));
  if (!option.get_envname().empty()) fmt::print(" (also from {})", Roff(option.get_envname()));
  fmt::print("{}\n", option.get_required() ? " (required)" : "");
}

/// Indented lines are examples, and keep their line breaks.
void PrintManFooter(const std::string& footer) {
  std::istringstream lines(footer);
  fmt::print(".PP\n");
  for (std::string line; std::getline(lines, line);) {
    if (line.empty()) {
      fmt::print(".PP\n");
    } else if (line.starts_with(' ')) {
      fmt::print(".nf\n{}\n.fi\n", Roff(line));
    } else {
      fmt::print("{}\n", Roff(line));
    }
  }
}

void PrintManPage(const CLI::App& app) {
  const std::string& name = app.get_name();
  const std::string description = app.get_description();
  std::string title = name;
  std::ranges::transform(title, title.begin(), [](unsigned char letter) { return std::toupper(letter); });
  fmt::print(".TH {} 1 \"\" \"mirrorlab {}\"\n.nh\n.ad l\n", Roff(title), Version());
  fmt::print(".SH NAME\n{} \\- {}\n", Roff(name), Roff(description.substr(0, description.find_first_of(".\n"))));

  const std::vector<ManualEntry> entries = ManualEntries(app);
  fmt::print(".SH SYNOPSIS\n.B {}\n{}[OPTIONS]\n", Roff(name), entries.size() > 1 ? "COMMAND " : "");
  for (const ManualEntry& entry : entries) {
    const bool top = entry.app == &app;
    fmt::print("{}\n{}\n", top ? ".SH DESCRIPTION" : ".SS " + Roff(entry.words), Roff(entry.app->get_description()));
    for (const CLI::Option* option : entry.options) {
      if (top || option != entry.app->get_help_ptr()) PrintManOption(*option);
    }
    if (!entry.app->get_footer().empty()) PrintManFooter(entry.app->get_footer());
    if (top && entries.size() > 1) fmt::print(".SH COMMANDS\n");
  }
}

void PrintBashCompletion(const CLI::App& app) {
  std::string table;
  for (const ManualEntry& entry : ManualEntries(app)) {
    std::vector<std::string> words = entry.subcommands;
    for (const CLI::Option* option : entry.options) {
      for (const std::string& name : option->get_lnames()) words.push_back("--" + name);
    }
    table += fmt::format("    ['{}']='{}'\n", entry.words, fmt::join(words, " "));
  }
  fmt::print(R"bash(# bash completion for {0}. Where it offers nothing, bash offers file names.
_{0}() {{
  local -A after=(
{1}  )
  local command={0} word
  for word in "${{COMP_WORDS[@]:1:COMP_CWORD-1}}"; do
    [[ -z ${{after["$command $word"]-}} ]] || command+=" $word"
  done
  COMPREPLY=()
  for word in ${{after[$command]}}; do
    [[ $word != "$2"* || ($word == -* && $2 != -*) ]] || COMPREPLY+=("$word")
  done
}}
complete -o default -F _{0} {0}
)bash",
             app.get_name(), table);
}

}  // namespace

bool PrintManual(const CLI::App& app, std::string_view flag) {
  if (flag == "--man-page") {
    PrintManPage(app);
  } else if (flag == "--bash-completion") {
    PrintBashCompletion(app);
  } else {
    return false;
  }
  return true;
}

}  // namespace mirrorlab
