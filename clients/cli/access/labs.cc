#include <fmt/format.h>

#include "clients/cli/access/commands.h"
#include "clients/cli/remote/output.h"
#include "clients/cli/remote/remote.h"
#include "mirrorlab/v1/lab_service.grpc.pb.h"

namespace mirrorlab::cli {
namespace {

using LabStub = v1::LabService::Stub;

struct LabArguments {
  Place place;
  bool json = false;
  std::string lab;
  std::string label;
  bool read_only = false;
  std::string token_id;
  std::string signature;
  std::string study;
  bool withdraw = false;
  uint32_t limit = 100;
};

const char* RoleName(v1::TokenRole role) {
  return role == v1::TOKEN_ROLE_ADMIN ? "admin" : role == v1::TOKEN_ROLE_EXPERIMENTER ? "experimenter" : "analyst";
}

void AddLab(const LabArguments& arguments) {
  v1::AddLabRequest request;
  request.set_name(arguments.lab);
  const auto added = Remote(arguments.place).Call(&LabStub::AddLab, request);
  if (arguments.json)
    return PrintJson({{"lab", added.lab().id()}, {"token", added.token()}, {"token_id", added.token_id()}});
  fmt::print("Lab {} has the id {}. Its token is shown only this once:\n{}\n", added.lab().name(), added.lab().id(),
             added.token());
}

void ListLabs(const LabArguments& arguments) {
  const auto listed = Remote(arguments.place).Call(&LabStub::ListLabs, v1::ListLabsRequest());
  Json json = Json::array();
  std::vector<Row> rows = {{"NAME", "ID", "CREATED (UTC)"}};
  for (const v1::Lab& lab : listed.labs()) {
    json.push_back({{"id", lab.id()}, {"name", lab.name()}, {"created_at", lab.created_at()}});
    rows.push_back({lab.name(), lab.id(), ShortTime(lab.created_at())});
  }
  arguments.json ? PrintJson(json) : PrintColumns(rows, "No labs. The admin adds one with `mirrorlab lab add`.");
}

void AddToken(const LabArguments& arguments) {
  v1::CreateTokenRequest request;
  request.set_lab(arguments.lab);
  request.set_label(arguments.label);
  request.set_role(arguments.read_only ? v1::TOKEN_ROLE_ANALYST : v1::TOKEN_ROLE_EXPERIMENTER);
  const auto made = Remote(arguments.place).Call(&LabStub::CreateToken, request);
  const v1::TokenSummary& summary = made.summary();
  if (arguments.json) {
    return PrintJson({{"id", summary.id()},
                      {"token", made.token()},
                      {"lab", summary.lab().id()},
                      {"role", RoleName(summary.role())}});
  }
  fmt::print(stderr, "An {}'s token for lab {}, with the id {}. It is shown only this once:\n",
             RoleName(summary.role()), summary.lab().name(), summary.id());
  fmt::print("{}\n", made.token());
}

void ListTokens(const LabArguments& arguments) {
  v1::ListTokensRequest request;
  request.set_lab(arguments.lab);
  const auto listed = Remote(arguments.place).Call(&LabStub::ListTokens, request);
  Json json = Json::array();
  std::vector<Row> rows = {{"ID", "LAB", "ROLE", "LABEL", "CREATED (UTC)", "REVOKED (UTC)"}};
  for (const v1::TokenSummary& token : listed.tokens()) {
    json.push_back({{"id", token.id()},
                    {"lab", token.lab().id()},
                    {"lab_name", token.lab().name()},
                    {"role", RoleName(token.role())},
                    {"label", token.label()},
                    {"created_at", token.created_at()},
                    {"revoked_at", token.revoked_at()}});
    rows.push_back({token.id(), token.lab().name(), RoleName(token.role()), token.label(),
                    ShortTime(token.created_at()), ShortTime(token.revoked_at())});
  }
  arguments.json ? PrintJson(json) : PrintColumns(rows, "No tokens. `mirrorlab token add` makes one.");
}

void RevokeToken(const LabArguments& arguments) {
  v1::RevokeTokenRequest request;
  request.set_token_id(arguments.token_id);
  Remote(arguments.place).Call(&LabStub::RevokeToken, request);
  arguments.json ? PrintJson({{"revoked", arguments.token_id}})
                 : fmt::print("Token {} is revoked.\n", arguments.token_id);
}

void ShareWithLab(const LabArguments& arguments) {
  v1::ShareRequest request;
  if (!arguments.signature.empty()) request.set_signature(arguments.signature);
  if (!arguments.study.empty()) request.set_study(arguments.study);
  request.set_lab(arguments.lab);
  request.set_withdraw(arguments.withdraw);
  const auto shared = Remote(arguments.place).Call(&LabStub::Share, request);
  std::vector<std::string> names;
  for (const v1::Lab& lab : shared.labs()) names.push_back(lab.name());
  if (arguments.json) return PrintJson({{"shared_with", names}});
  fmt::print("It is shared with {}{}.\n", names.empty() ? "no one" : "", fmt::join(names, ", "));
}

void ListAudit(const LabArguments& arguments) {
  constexpr size_t kWidestSubject = 72;
  v1::ListAuditRequest request;
  request.set_limit(arguments.limit);
  const auto listed = Remote(arguments.place).Call(&LabStub::ListAudit, request);
  Json json = Json::array();
  std::vector<Row> rows = {{"WHEN (UTC)", "LAB", "TOKEN", "LABEL", "ACTION", "SUBJECT"}};
  for (const v1::AuditEntry& entry : listed.entries()) {
    json.push_back({{"number", entry.number()},
                    {"at", entry.at()},
                    {"lab", entry.lab().id()},
                    {"lab_name", entry.lab().name()},
                    {"token_id", entry.token_id()},
                    {"token_label", entry.token_label()},
                    {"action", entry.action()},
                    {"subject", entry.subject()}});
    const std::string& subject = entry.subject();
    rows.push_back(
        {ShortTime(entry.at()), entry.lab().name(), entry.token_id(), entry.token_label(), entry.action(),
         subject.size() <= kWidestSubject ? subject : subject.substr(0, subject.rfind(' ', kWidestSubject)) + " ..."});
  }
  arguments.json ? PrintJson(json) : PrintColumns(rows, "Nothing has been logged yet.");
}

}  // namespace

void AddLabCommands(CLI::App& app) {
  const auto arguments = std::make_shared<LabArguments>();
  const auto add = [&](CLI::App& parent, const char* name, const char* description, const std::string& example,
                       void (*run)(const LabArguments&)) -> CLI::App& {
    CLI::App& command = *parent.add_subcommand(name, description)->footer("Example:\n  mirrorlab " + example);
    AddServerOptions(command, arguments->place);
    command.add_flag("--json", arguments->json, "Print JSON");
    return *command.callback([arguments, run] { run(*arguments); });
  };
  const auto text = [](CLI::App& command, const char* name, std::string& value, const char* help) {
    return command.add_option(name, value, help)->check(Utf8());
  };

  CLI::App& lab = *app.add_subcommand("lab", "Add and list labs")->require_subcommand(1);
  lab.footer("Example:\n  mirrorlab lab add north");
  text(add(lab, "add", "Add a lab and print its first token; for the admin", "lab add north", AddLab), "name",
       arguments->lab, "Its name")
      ->required();
  add(lab, "list", "List the labs that you may see", "lab list", ListLabs);

  CLI::App& token = *app.add_subcommand("token", "Add, list and revoke a lab's tokens")->require_subcommand(1);
  token.footer("Example:\n  mirrorlab token list");
  CLI::App& make = add(token, "add", "Make a token and print it", "token add --read-only --label statistics", AddToken);
  text(make, "--lab", arguments->lab, "For the admin: whose [your own]");
  text(make, "--label", arguments->label, "Whose it is, or what it is for");
  make.add_flag("--read-only", arguments->read_only, "For an analyst, who can list and export but change nothing");
  text(add(token, "list", "List tokens, without their secrets", "token list", ListTokens), "--lab", arguments->lab,
       "For the admin: only this lab's");
  text(add(token, "revoke", "Stop a token from working", "token revoke 5h2xw0c9a1mzq4te", RevokeToken), "id",
       arguments->token_id, "Its id, from `token list`")
      ->required();

  CLI::App& share = add(app, "share", "Let another lab use a signature or a study",
                        "share --signature P01-solo-1 --with south", ShareWithLab);
  text(share, "--signature", arguments->signature, "A signature's name");
  text(share, "--study", arguments->study, "A study's name or id")->excludes("--signature");
  text(share, "--with,--lab", arguments->lab, "The other lab's name or id")->required();
  share.add_flag("--withdraw", arguments->withdraw, "End the sharing");

  add(app, "audit", "Show who created, exported, shared or erased what", "audit --limit 20", ListAudit)
      .add_option("--limit", arguments->limit, "Only the newest so many")
      ->check(CLI::Range(1, 1'000'000))
      ->capture_default_str();
}

}  // namespace mirrorlab::cli
