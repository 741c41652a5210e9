#include "clients/cli/operations/load/load.h"

#include <spdlog/spdlog.h>

#include <mutex>
#include <thread>

#include "clients/cli/operations/commands.h"
#include "clients/cli/remote/output.h"
#include "clients/cli/remote/remote.h"
#include "common/base/errors.h"
#include "common/base/platform.h"
#include "common/model/presets.h"
#include "common/model/synthetic.h"
#include "common/net/channel.h"
#include "common/wire/game.h"
#include "mirrorlab/v1/session_service.grpc.pb.h"

namespace mirrorlab::cli {
namespace {

struct LoadArguments {
  Place place;
  int sessions = 10;
  double duration_s = 60;
  double countdown_s = 3;
  bool json = false;
};

v1::CreateSessionRequest LoadRequest(const LoadArguments& arguments) {
  constexpr double kSignatureS = 60;
  const model::Preset& preset = model::FindPreset("improviser");
  const auto signature = std::make_shared<model::Signature>(model::SyntheticMovement(0).ToSignature(kSignatureS));
  const model::Game game{.period_ns = preset.period_ns,
                         .duration_ns = model::CheckedNanoseconds(arguments.duration_s, "--duration"),
                         .seats = {{.sees = {1}}, {.player = preset.player(0), .signature = signature, .sees = {0}}}};
  v1::CreateSessionRequest request;
  v1::TrialSettings& trial = *request.add_trials() = wire::ToWire(game, wire::Signatures::kWith);
  trial.set_kind(v1::TRIAL_KIND_JOINT);
  trial.mutable_seats(1)->mutable_player()->set_signature_name("synthetic-load");
  request.set_headless(true);
  request.set_synthetic(true);
  request.set_dyad("load");
  request.set_countdown_ns(model::CheckedNanoseconds(arguments.countdown_s, "--countdown"));
  return request;
}

/// As many as the server takes. `refusal` gets the reason why there are no more.
std::vector<v1::CreateSessionResponse> CreateMany(const Remote& remote, const v1::CreateSessionRequest& request,
                                                  int count, std::string& refusal) {
  constexpr int kCallsAtOnce = 8;  // They share commits.
  std::mutex mutex;
  std::vector<v1::CreateSessionResponse> sessions;
  const auto create = [&] {
    std::unique_lock lock(mutex);
    while (count-- > 0 && refusal.empty() && !StopRequested()) {
      lock.unlock();
      try {
        v1::CreateSessionResponse session = remote.Call(&v1::SessionService::Stub::CreateSession, request);
        lock.lock();
        sessions.push_back(std::move(session));
      } catch (const std::runtime_error& error) {
        lock.lock();
        refusal = error.what();
      }
    }
  };
  std::vector<std::thread> threads(kCallsAtOnce);
  for (std::thread& thread : threads) thread = std::thread(create);
  for (std::thread& thread : threads) thread.join();
  return sessions;
}

/// They would otherwise count toward the server's limit for a week.
void AbortUnfinished(const Remote& remote, const std::vector<v1::CreateSessionResponse>& sessions,
                     const std::vector<load::StationResult>& results) {
  try {
    for (size_t i = 0; i < sessions.size(); ++i) {
      if (results[i].failure.empty()) continue;
      v1::AbortSessionRequest request;
      request.set_session_id(sessions[i].session_id());
      request.set_reason("the load test ended");
      remote.Call(&v1::SessionService::Stub::AbortSession, request, request.session_id());
    }
  } catch (const std::runtime_error& error) {
    spdlog::warn("some of the sessions may still be open: {}", error.what());
  }
}

Json RoundedMs(const load::Delays& delays, double share) {
  const std::optional<double> ms = delays.QuantileMs(share);
  return ms ? Json(std::round(*ms * 100) / 100) : Json();
}

Json Percentiles(const load::Delays& delays) {
  return {{"p50", RoundedMs(delays, 0.5)},
          {"p90", RoundedMs(delays, 0.9)},
          {"p99", RoundedMs(delays, 0.99)},
          {"p999", RoundedMs(delays, 0.999)},
          {"max", RoundedMs(delays, 1)}};
}

Json LoadReport(const LoadArguments& arguments, const load::Plan& plan, const load::Measurements& measured,
                const std::vector<load::StationResult>& results) {
  load::StationResult all;
  int complete = 0;
  for (const load::StationResult& result : results) {
    all.samples_missing += result.samples_missing;
    all.states_missing += result.states_missing;
    all.longest_batch_ns = std::max(all.longest_batch_ns, result.longest_batch_ns);
    complete += result.failure.empty() ? 1 : 0;
  }
  Json quarters = Json::array();
  for (const load::Delays& quarter : measured.latency_by_quarter) quarters.push_back(RoundedMs(quarter, 0.99));
  return {{"sessions", results.size()},
          {"sessions_refused", arguments.sessions - std::ssize(results)},
          {"sessions_complete", complete},
          {"duration_s", arguments.duration_s},
          {"synthetic", true},
          {"samples", std::ssize(results) * load::SamplesInTrial(plan.duration_ns)},
          {"samples_missing", all.samples_missing},
          {"states_missing", all.states_missing},
          {"messages", measured.messages.load()},
          {"batch_interval_ms", all.longest_batch_ns / kMillisecondNs},
          {"latency_ms", Percentiles(measured.latency)},
          {"latency_p99_ms_by_quarter", quarters},
          {"round_trip_ms", Percentiles(measured.round_trip)},
          {"generator_lag_ms", Percentiles(measured.generator_lag)},
          {"acknowledgement_ms", Percentiles(measured.acknowledgement)}};
}

void PrintLoadReport(const Json& report) {
  const auto text = [&](const char* key) { return report[key].dump(); };
  fmt::print("{} of {} sessions complete; {} of {} synthetic samples and {} states missing.\n",
             text("sessions_complete"), text("sessions"), text("samples_missing"), text("samples"),
             text("states_missing"));
  if (report["batch_interval_ms"] != 0)
    fmt::print("The server asked for batches of {} ms.\n", text("batch_interval_ms"));
  std::vector<Row> rows = {{"MILLISECONDS", "50%", "90%", "99%", "99.9%", "MOST"}};
  for (const auto& [name, key] : {std::pair{"sample to state", "latency_ms"},
                                  {"sending to state", "round_trip_ms"},
                                  {"generator's own lag", "generator_lag_ms"},
                                  {"sample to disk", "acknowledgement_ms"}}) {
    Row& row = rows.emplace_back(Row{name});
    for (const Json& value : report[key]) row.push_back(value.is_null() ? "-" : value.dump());
  }
  PrintColumns(rows, "");
}

void RunLoad(const LoadArguments& arguments) {
  constexpr int kOtherFiles = 50;
  if (const int64_t files = RaiseOpenFileLimit(); files < arguments.sessions + kOtherFiles) {
    Refuse("{} sessions need a connection each, and the system allows {} open files. Raise `ulimit -Hn`.",
           arguments.sessions, files);
  }
  CatchStopSignals();
  const v1::CreateSessionRequest request = LoadRequest(arguments);
  const Remote remote(arguments.place);
  std::string refusal;
  const auto sessions = CreateMany(remote, request, arguments.sessions, refusal);
  if (sessions.empty()) Fail("{}", refusal.empty() ? "stopped" : refusal);

  load::Plan plan{.duration_ns = request.trials(0).duration_ns(),
                  .period_ns = request.trials(0).period_ns(),
                  .open_channel = [&] { return net::OpenChannel(remote.endpoint().address, remote.endpoint().trust); },
                  .on_joined = [&] { spdlog::info("all have joined, and play for {:g} s", arguments.duration_s); },
                  .stop = StopRequested};
  for (const v1::CreateSessionResponse& session : sessions) plan.join_codes.push_back(session.join_codes().at(0));
  spdlog::info("made {} session(s)", sessions.size());
  const auto measured = std::make_unique<load::Measurements>();
  const std::vector<load::StationResult> results = load::Play(plan, *measured);
  AbortUnfinished(remote, sessions, results);
  if (StopRequested()) Fail("stopped");

  const Json report = LoadReport(arguments, plan, *measured, results);
  arguments.json ? PrintJson(report) : PrintLoadReport(report);
  for (size_t i = 0; i < results.size(); ++i) {
    if (!results[i].failure.empty()) Fail("session {} failed: {}", sessions[i].session_id(), results[i].failure);
  }
  if (report["samples_missing"] != 0 || report["states_missing"] != 0) Fail("samples or states are missing");
  if (!refusal.empty()) Fail("only {} of {} sessions were made: {}", sessions.size(), arguments.sessions, refusal);
}

}  // namespace

void AddLoadCommand(CLI::App& app) {
  const auto arguments = std::make_shared<LoadArguments>();
  CLI::App& command = *app.add_subcommand("load", "Play many synthetic sessions at once, and time the server");
  command.footer(
      "Each session stores a real trial, marked synthetic, so use a server with a database to spare.\n\n"
      "Example:\n  mirrorlab load --server 127.0.0.1:27551 --sessions 300 --duration 60 --json");
  AddServerOptions(command, arguments->place);
  command.add_option("--sessions", arguments->sessions, "How many at once [10]")
      ->type_name("N")
      ->check(CLI::Range(1, 100'000));
  command.add_option("--duration", arguments->duration_s, "Of each one's trial [60]")->type_name("S");
  command.add_option("--countdown", arguments->countdown_s, "Before it [3]")->type_name("S");
  command.add_flag("--json", arguments->json, "Print JSON");
  command.callback([arguments] { RunLoad(*arguments); });
}

}  // namespace mirrorlab::cli
