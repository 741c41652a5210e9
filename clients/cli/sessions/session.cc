#include <fmt/format.h>

#include "clients/cli/remote/output.h"
#include "clients/cli/remote/remote.h"
#include "clients/cli/sessions/commands.h"
#include "clients/cli/sessions/session_plan.h"
#include "clients/cli/sessions/session_state.h"
#include "clients/station/narration.h"
#include "common/base/errors.h"
#include "common/wire/stored/trials.h"
#include "mirrorlab/v1/lab_service.grpc.pb.h"
#include "mirrorlab/v1/session_service.grpc.pb.h"

namespace mirrorlab::cli {
namespace {

using SessionStub = v1::SessionService::Stub;

struct SessionArguments {
  Place place;
  bool json = false;
  SessionPlan plan;
  bool only_open = false;
  std::string session_id;
  std::string trial_id;
  std::string reason;
  uint32_t station = 1;
};

void CreateSession(const SessionArguments& arguments) {
  const v1::CreateSessionRequest request = RequestFor(arguments.plan);
  const auto created = Remote(arguments.place).Call(&SessionStub::CreateSession, request);
  if (arguments.json) {
    Json json = {{"session", created.session_id()},
                 {"join_codes", created.join_codes()},
                 {"trials", created.trial_ids()},
                 {"invitations", created.invitations()},
                 {"codes_expire_at", created.codes_expire_at()}};
    if (!created.watch_code().empty()) json["watch_code"] = created.watch_code();
    return PrintJson(json);
  }
  fmt::print("Session {}\n", created.session_id());
  int seat = 0;
  for (const std::string& invitation : created.invitations()) {
    created.join_codes().empty()
        ? fmt::print("To watch:  mirrorlab-display --join {}\n", invitation)
        : fmt::print("Seat {}:  mirrorlab-display --join {} --source leap\n", ++seat, invitation);
  }
}

void InviteStation(const SessionArguments& arguments) {
  v1::InviteRequest request;
  request.set_session_id(arguments.session_id);
  request.set_station(arguments.station);
  const auto made = Remote(arguments.place).Call(&v1::LabService::Stub::Invite, request, arguments.session_id);
  if (!arguments.json) return fmt::print("{}\n", made.invitation());
  PrintJson({{"join_code", made.join_code()}, {"invitation", made.invitation()}, {"expires_at", made.expires_at()}});
}

/// All of them, or the one that the arguments name, with its stations.
void ListSessions(const SessionArguments& arguments) {
  v1::ListSessionsRequest request;
  request.set_only_open(arguments.only_open);
  const bool one = !arguments.session_id.empty();
  if (one) request.add_ids(arguments.session_id);
  request.set_with_traces(one && arguments.json);
  const auto listed = Remote(arguments.place).Call(&SessionStub::ListSessions, request, arguments.session_id);
  if (one && listed.sessions().empty()) {
    Refuse("there is no session \"{}\". `mirrorlab session list` lists them.", arguments.session_id);
  }
  Json json = Json::array();
  std::vector<Row> rows = {{"SESSION", "CREATED (UTC)", "PARTICIPANTS", "TRIAL", "STATUS", "NOTE"}};
  for (const v1::SessionSummary& session : listed.sessions()) {
    const v1::SessionView& view = session.view();
    const std::string status = Name(wire::FromWire(view.status()));
    const std::string awaited = station::AwaitedInWords(view);
    json.push_back({{"id", session.id()},
                    {"created_at", session.created_at()},
                    {"participants", session.participants()},
                    {"over", view.over()},
                    {"paused", view.paused()},
                    {"trial_number", view.trial_number()},
                    {"trial_count", view.trial_count()},
                    {"trial", view.trial_id()},
                    {"status", status},
                    {"reason", view.reason()},
                    {"waiting_for", awaited},
                    {"stations", StationsAsJson(session)},
                    {"running", RunningAsJson(session)}});
    rows.push_back({session.id(), ShortTime(session.created_at()),
                    fmt::format("{}", fmt::join(session.participants(), " ")),
                    fmt::format("{} of {}", view.round(), view.trial_count()), status,
                    view.paused()     ? "paused"
                    : awaited.empty() ? view.reason()
                                      : "for " + awaited});
  }
  if (arguments.json) return PrintJson(one ? json[0] : json);
  PrintColumns(rows, "No sessions. `mirrorlab session create` makes one.");
  if (one) PrintStations(listed.sessions(0));
}

void SteerSession(const SessionArguments& arguments, v1::Steering steering) {
  v1::SteerSessionRequest request;
  request.set_session_id(arguments.session_id);
  request.set_steering(steering);
  request.set_trial_id(arguments.trial_id);
  Remote(arguments.place).Call(&SessionStub::SteerSession, request, arguments.session_id);
  if (arguments.json) return PrintJson({{"session", arguments.session_id}});
  fmt::print("{}\n", steering == v1::STEERING_PAUSE ? "Paused. A running trial plays to its end, and no other starts."
                     : steering == v1::STEERING_RESUME ? "Resumed."
                     : steering == v1::STEERING_SKIP   ? "Skipped. What was recorded of it is kept."
                                                       : "It will be played again. The earlier attempt is kept.");
}

void AbortSession(const SessionArguments& arguments) {
  v1::AbortSessionRequest request;
  request.set_session_id(arguments.session_id);
  request.set_reason(arguments.reason);
  Remote(arguments.place).Call(&SessionStub::AbortSession, request, arguments.session_id);
  arguments.json ? PrintJson({{"session", arguments.session_id}, {"status", "aborted"}})
                 : fmt::print("Session {} is aborted. Its data is kept.\n", arguments.session_id);
}

}  // namespace

void AddSessionCommands(CLI::App& app) {
  const auto arguments = std::make_shared<SessionArguments>();
  CLI::App& session = *app.add_subcommand("session", "Create, list and steer live sessions")->require_subcommand(1);
  session.footer("Example:\n  mirrorlab session create --solo --participant P01");
  const auto add = [&](const char* name, const char* description, const char* examples, auto run) -> CLI::App& {
    CLI::App& command = *session.add_subcommand(name, description)->footer(examples);
    AddServerOptions(command, arguments->place);
    command.add_flag("--json", arguments->json, "Print JSON");
    return *command.callback([arguments, run] { run(*arguments); });
  };

  CLI::App& create =
      add("create", "Create a session and print its join codes",
          "Examples:\n"
          "  mirrorlab session create --solo --participant P01\n"
          "  mirrorlab session create --signature P01-solo-1 --participant P02 --duration 60\n"
          "  mirrorlab session create --humans 2 --leader 1 --presentation-delay 0.15\n"
          "  mirrorlab session create --humans 4 --preset adaptive --topology ring --on-dropout continue",
          CreateSession);
  AddSessionPlanOptions(create, arguments->plan);

  add("list", "List the sessions and what each is waiting for", "Example:\n  mirrorlab session list --open",
      ListSessions)
      .add_flag("--open", arguments->only_open, "Only those that are not over");

  add("show", "Show a session's stations as they are now; with --json, their traces too",
      "Example:\n  watch mirrorlab session show k7p-5h2xw0c9a1mzq4te", ListSessions)
      .add_option("session,--session", arguments->session_id, "The session's id")
      ->required()
      ->type_name("ID");

  CLI::App& abort =
      add("abort", "End a session and keep its data",
          "Example:\n  mirrorlab session abort k7p-5h2xw0c9a1mzq4te --reason \"fire alarm\"", AbortSession);
  abort.add_option("session,--session", arguments->session_id, "The session's id")->required()->type_name("ID");
  abort.add_option("--reason", arguments->reason, "Stored with the trial")->check(Utf8());

  CLI::App& invite = add("invite", "Replace a station's join code, and print the new invitation",
                         "Example:\n  mirrorlab session invite k7p-5h2xw0c9a1mzq4te --seat 2", InviteStation);
  invite.add_option("session,--session", arguments->session_id, "The session's id")->required()->type_name("ID");
  invite.add_option("--seat,--station", arguments->station, "Whose; 0 for a display that watches")
      ->capture_default_str();

  for (const auto& [name, description, steering] :
       {std::tuple{"pause", "Start no more trials until the session is resumed", v1::STEERING_PAUSE},
        {"resume", "Go on after a pause", v1::STEERING_RESUME},
        {"skip", "Abort the running trial, or else the next, and go on", v1::STEERING_SKIP},
        {"repeat", "Play the running or last trial again, keeping the earlier attempt", v1::STEERING_REPEAT}}) {
    CLI::App& steer =
        add(name, description, fmt::format("Example:\n  mirrorlab session {} k7p-5h2xw0c9a1mzq4te", name).c_str(),
            [how = steering](const SessionArguments& given) { SteerSession(given, how); });
    steer.add_option("session,--session", arguments->session_id, "The session's id")->required()->type_name("ID");
    if (steering >= v1::STEERING_SKIP)
      steer.add_option("--trial", arguments->trial_id, "This trial instead")->type_name("ID");
  }
}

}  // namespace mirrorlab::cli
