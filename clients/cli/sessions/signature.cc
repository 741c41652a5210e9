#include "clients/cli/remote/output.h"
#include "clients/cli/remote/remote.h"
#include "clients/cli/sessions/commands.h"
#include "clients/cli/table_options/table_options.h"
#include "common/base/errors.h"
#include "common/exchange/inputs.h"
#include "common/formats/text.h"
#include "common/store/writer.h"
#include "common/wire/stored/trials.h"
#include "mirrorlab/v1/analysis_service.grpc.pb.h"
#include "mirrorlab/v1/signature_service.grpc.pb.h"

namespace mirrorlab::cli {
namespace {

using SignatureStub = v1::SignatureService::Stub;

struct SignatureArguments {
  Place place;
  bool json = false;
  std::vector<std::string> files;
  formats::TableOptions table;
  std::string name;
  std::string participant;
  std::string out = "-";
};

void ImportSignatures(const SignatureArguments& arguments) {
  v1::ImportSignaturesRequest request;
  std::vector<std::string> names;
  for (const std::string& file : arguments.files) {
    for (const exchange::FileSignature& found : exchange::ReadSignatures(file, arguments.table)) {
      auto& entry = *request.add_entries();
      entry.set_name(names.emplace_back(arguments.name.empty() ? formats::ToUtf8(found.name) : arguments.name));
      entry.set_participant(arguments.participant);
      *entry.mutable_signature() = wire::ToWire(found.signature);
    }
  }
  if (!arguments.name.empty() && names.size() > 1)
    Refuse("--name is for one signature, and there are {}", names.size());
  if (arguments.place.database.empty()) {
    Remote(arguments.place).Call(&SignatureStub::ImportSignatures, request);
  } else {
    store::Writer writer(arguments.place.database);
    writer.Transact([&] {
      for (const auto& entry : request.entries()) {
        writer.AddSignature({.name = entry.name(), .participant = entry.participant()},
                            wire::FromWire(entry.signature()));
      }
    });
  }
  if (arguments.json) return PrintJson({{"signatures", names}});
  for (const std::string& name : names) fmt::print("{}\n", name);
}

void ListSignatures(const SignatureArguments& arguments) {
  v1::ListSignaturesResponse listed;
  if (arguments.place.database.empty()) {
    listed = Remote(arguments.place).Call(&SignatureStub::ListSignatures, v1::ListSignaturesRequest());
  } else {
    for (const auto& entry : store::Reader(arguments.place.database).ListSignatures())
      *listed.add_signatures() = wire::ToWire(entry);
  }
  Json json = Json::array();
  std::vector<Row> rows = {{"NAME", "PARTICIPANT", "LENGTH", "CREATED (UTC)", "FROM TRIAL"}};
  for (const v1::SignatureSummary& entry : listed.signatures()) {
    json.push_back({{"name", entry.name()},
                    {"id", entry.id()},
                    {"participant", entry.participant()},
                    {"trial", entry.trial_id()},
                    {"created_at", entry.created_at()},
                    {"samples", entry.samples()},
                    {"duration_s", entry.duration_s()}});
    rows.push_back({entry.name(), entry.participant(), fmt::format("{:.1f} s", entry.duration_s()),
                    ShortTime(entry.created_at()), entry.trial_id()});
  }
  arguments.json ? PrintJson(json)
                 : PrintColumns(rows, "No signatures. Play a solo, or use `mirrorlab signature import`.");
}

void ExportSignature(const SignatureArguments& arguments) {
  if (!arguments.place.database.empty()) {
    return exchange::WriteSignature(*store::Reader(arguments.place.database).LoadNamedSignature(arguments.name),
                                    arguments.out);
  }
  v1::GetSignatureRequest request;
  request.set_name(arguments.name);
  exchange::WriteSignature(
      wire::FromWire(Remote(arguments.place).Call(&SignatureStub::GetSignature, request).signature()), arguments.out);
}

void MapSignatures(const SignatureArguments& arguments) {
  const auto map =
      Remote(arguments.place).Call(&v1::AnalysisService::Stub::GetSignatureMap, v1::GetSignatureMapRequest());
  Json points = Json::array();
  std::vector<Row> rows = {{"NAME", "PARTICIPANT", "X", "Y"}};
  for (const auto& point : map.points()) {
    points.push_back(
        {{"name", point.name()}, {"participant", point.participant()}, {"x", point.x()}, {"y", point.y()}});
    rows.push_back(
        {point.name(), point.participant(), fmt::format("{:.5f}", point.x()), fmt::format("{:.5f}", point.y())});
  }
  if (arguments.json) {
    return PrintJson({{"points", points},
                      {"explained_share", map.has_explained_share() ? Json(map.explained_share()) : Json()},
                      {"left_out", map.left_out()}});
  }
  PrintColumns(rows, "A map needs two signatures or more.");
  if (map.left_out() > 0) fmt::print(stderr, "The oldest {} are left out.\n", map.left_out());
}

}  // namespace

void AddSignatureCommands(CLI::App& app) {
  const auto arguments = std::make_shared<SignatureArguments>();
  CLI::App& signature =
      *app.add_subcommand("signature", "The library of signatures for virtual players")->require_subcommand(1);
  signature.footer("Example:\n  mirrorlab signature list --db lab.db");
  const auto add = [&](const char* name, const char* description, const char* example, auto run) -> CLI::App& {
    CLI::App& command = *signature.add_subcommand(name, description)->footer(fmt::format("Example:\n  {}", example));
    AddPlaceOptions(command, arguments->place);
    return *command.callback([arguments, run] { run(*arguments); });
  };

  CLI::App& import = add("import", "Add solos from tables or MAT files",
                         "mirrorlab signature import solo.csv --name calm", ImportSignatures);
  import.add_option("files", arguments->files, "Tables or MAT files")->required()->type_name("FILE");
  import.add_option("--name", arguments->name, "Its name in the library [the file's]")->check(Utf8());
  import.add_option("--participant", arguments->participant, "Whose it is")->type_name("PSEUDONYM")->check(Utf8());
  import.add_flag("--json", arguments->json, "Print JSON");
  AddTableOptions(import, arguments->table);

  add("list", "List the library", "mirrorlab signature list --db lab.db", ListSignatures)
      .add_flag("--json", arguments->json, "Print JSON");

  CLI::App& map = *signature.add_subcommand("map", "Place a server's signatures on a plane, by MDS of their EMDs");
  AddServerOptions(map, arguments->place);
  map.add_flag("--json", arguments->json, "Print JSON");
  map.footer("Example:\n  mirrorlab signature map --json")->callback([arguments] { MapSignatures(*arguments); });

  CLI::App& save =
      add("export", "Write a signature as t,v", "mirrorlab signature export P01-solo-1 --out p01.csv", ExportSignature);
  save.add_option("name,--name", arguments->name, "Its name in the library")->required()->check(Utf8());
  save.add_option("--out", arguments->out, "A CSV file [standard output]")->type_name("FILE");
}

}  // namespace mirrorlab::cli
