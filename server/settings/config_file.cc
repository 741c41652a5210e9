#include "server/settings/config_file.h"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <filesystem>
#include <set>

#include "common/base/errors.h"
#include "common/formats/text.h"
#include "common/formats/toml/values.h"

namespace mirrorlab::server {
namespace {

CLI::Option& OptionFor(CLI::App& app, const std::string& key) {
  std::string name = key;
  std::ranges::replace(name, '_', '-');
  std::vector<std::string> known;
  for (CLI::Option* option : app.get_options()) {
    if (!option->get_configurable() || option->get_lnames().empty()) continue;
    if (option->check_lname(name)) return *option;
    known.push_back(option->get_lnames().front());
  }
  Refuse("there is no setting {:?}. The settings are {}.", key, fmt::join(known, ", "));
}

/// The value as it would be typed after the option.
std::string ArgumentFor(const CLI::Option& option, const toml::node& value, const std::filesystem::path& folder) {
  const std::string& name = option.get_lnames().front();
  if (option.get_expected_min() == 0) {
    if (!value.is_boolean()) Refuse("{} must be true or false, without quotes", name);
    return value.as_boolean()->get() ? "true" : "false";
  }
  if (value.is_integer()) return std::to_string(value.as_integer()->get());
  if (value.is_floating_point()) return fmt::to_string(value.as_floating_point()->get());
  if (!value.is_string()) Refuse("{} must be a number, or text in quotes", name);
  const std::string& text = value.as_string()->get();
  return option.get_type_name().starts_with("FILE") && !text.empty() ? (folder / text).string() : text;
}

void Set(CLI::Option& option, const toml::node& value, const std::filesystem::path& folder) {
  std::vector<std::string> arguments;
  if (value.is_array() && option.get_items_expected_max() > 1) {
    for (const toml::node& item : *value.as_array()) arguments.push_back(ArgumentFor(option, item, folder));
  } else {
    arguments.push_back(ArgumentFor(option, value, folder));
  }
  if (option.count() > 0 || arguments.empty()) return;
  option.add_result(arguments)->run_callback();
}

void ApplyConfig(CLI::App& app, const std::string& file) {
  formats::ReadToml(formats::ReadBytes(file), file, "a settings file", [&](const toml::table& table) {
    std::set<const CLI::Option*> seen;
    for (const auto& [key, value] : table) {
      try {
        CLI::Option& option = OptionFor(app, std::string(key.str()));
        if (!seen.insert(&option).second) Refuse("{} is set twice", option.get_lnames().front());
        Set(option, value, std::filesystem::path(file).parent_path());
      } catch (const std::exception& error) {
        throw formats::LineError(key.source(), error.what());
      }
    }
  });
}

}  // namespace

void AddConfigOption(CLI::App& app) {
  app.add_option_function<std::string>(
         "--config", [&app](const std::string& file) { ApplyConfig(app, file); },
         "A TOML file with any of these options as keys; the command line wins")
      ->type_name("FILE")
      ->configurable(false);
}

}  // namespace mirrorlab::server
