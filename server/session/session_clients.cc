// The part of Session that deals with clients: joining, leaving and their records.

#include <spdlog/spdlog.h>

#include "common/base/errors.h"
#include "common/base/identifiers.h"
#include "common/net/channel.h"
#include "common/net/samples.h"
#include "server/session/outbox.h"
#include "server/session/records.h"
#include "server/session/session.h"

namespace mirrorlab::server {

void Session::Join(ConnectionId id, const v1::Hello& hello, int station, int64_t now_ns) {
  Member* member = nullptr;
  try {
    member = &roster_.Admit(hello, station, ended_, now_ns);
  } catch (const StatusError& error) {
    effects_.closes.emplace_back(id, error.status());
    return;
  }
  if (member->link) Close(*member, {grpc::ABORTED, "this client has connected again"});
  member->link = Link{.id = id,
                      .deliver_only = hello.deliver_only(),
                      .wants_states = hello.wants_states() || member->client.kind == store::ClientKind::kDisplay,
                      .heard_ns = now_ns};
  for (Member& other : roster_.members()) {
    if (!other.link || other.link->deliver_only || roster_.Holds(other)) continue;
    other.link->deliver_only = true;
    other.link->Draft().set_displaced(true);
  }
  views_stale_ = true;
  active_ns_ = now_ns;
  spdlog::debug("session {}: seat {}'s {} client connected", id_, station, Name(member->client.kind));
  Welcome(*member, hello.credential().empty());
}

void Session::Welcome(Member& member, bool by_code) {
  v1::Welcome& welcome = *member.link->Draft().mutable_welcome();
  welcome.set_session_id(id_);
  welcome.set_seat(member.client.station);
  member.link->welcomed = !by_code;
  if (!by_code) return;

  constexpr size_t kCredentialCharacters = 26;  // 130 bits.
  welcome.set_credential(fmt::format("{}-{}", net::RouteOf(id_), RandomText(kCredentialCharacters)));
  member.client.credential_hash = Hash(welcome.credential());
  ledger_.Add([id = id_, client = member.client](store::Writer& writer) { store::SaveClient(writer, id, client); });
  ledger_.Then([this, connection = member.link->id] {
    if (Member* joined = roster_.Connected(connection)) joined->link->welcomed = views_stale_ = true;
  });
}

void Session::Leave(ConnectionId id) {
  if (Member* member = roster_.Connected(id)) {
    member->link.reset();
    views_stale_ = true;
  }
}

void Session::Close(Member& member, const grpc::Status& status) {
  effects_.closes.emplace_back(member.link->id, status);
  Leave(member.link->id);
}

void Session::Receive(ConnectionId id, const v1::PlayRequest& message, int64_t now_ns) {
  Member* member = roster_.Connected(id);
  if (member == nullptr) return;
  member->link->heard_ns = now_ns;
  try {
    if (message.has_status()) {
      constexpr size_t kLargestStatusBytes = 1000;
      if (message.status().ByteSizeLong() > kLargestStatusBytes)
        Refuse("a status may have {} bytes", kLargestStatusBytes);
      member->link->status = message.status();
      views_stale_ = true;
    }
    if (message.records().empty()) return;
    if (message.records_size() > kMostRecordsInAMessage) {
      Refuse("a message has {} records, and the limit is {}", message.records_size(), kMostRecordsInAMessage);
    }
    int64_t sequence = message.first_sequence();
    if (sequence < 1 || sequence > member->client.received + 1) {
      Refuse("record {} came after record {}; none may be skipped", sequence, member->client.received);
    }
    for (const v1::Record& record : message.records()) {
      if (sequence++ > member->client.received) Accept(*member, record, now_ns);
    }
  } catch (const std::invalid_argument& error) {
    spdlog::warn("session {}: refused seat {}'s {} client: {}", id_, member->client.station, Name(member->client.kind),
                 error.what());
    Close(*member, {grpc::INVALID_ARGUMENT, error.what()});
  }
}

void Session::Accept(Member& member, const v1::Record& record, int64_t now_ns) {
  // A record that stands in for a damaged one names no trial.
  const size_t number = record.content_case() == v1::Record::CONTENT_NOT_SET
                            ? views_.at(member.client.station).trial_number()
                            : record.trial_number();
  if (number < 1 || number > trials_.size()) {
    Refuse("a record is for trial {}, and the session has trials 1 to {}", number, trials_.size());
  }
  LiveTrial& trial = trials_[number - 1];
  const std::string& trial_id = trial.trial().id;
  CheckRecord(record, member.client, trial);

  const int seat = trial.SeatOf(member.client.station).value();
  bool late = false;
  if (record.has_sample()) {
    const model::Sample sample = net::FromWire(record.sample());
    late = !trial.AddSample(seat, sample, now_ns);
    if (!late) DraftSample(roster_, trial, seat, sample);
  }
  if (record.has_frame()) trial.ExpectFrames(seat);
  if (record.has_sample() || record.has_frame()) trial.notes.fed_ns = active_ns_ = now_ns;
  if (record.has_clock()) member.round_trip_ns = record.clock().round_trip_ns();
  ++member.client.received;
  AddRecord(record, member.client.received, late, ledger_.RowsFor(member.client, trial_id, seat));

  if (record.device().synthetic())
    ledger_.Add([trial_id](store::Writer& writer) { store::MarkSynthetic(writer, trial_id); });
  if (record.event().kind() == v1::EVENT_KIND_FRAMES_DONE) trial.FinishFrames(seat);
  if (record.event().kind() == v1::EVENT_KIND_ABORT) AcceptAbort(member, trial, record.event());
  if (record.has_answer() && record.answer().question().empty()) AcceptConsent(member.client.station, record.answer());
  if (trial.ended() && trial.trial().start_server_ns != 0) ledger_.Summarise(trial_id);
}

void Session::AcceptConsent(int station, const v1::Answer& answer) {
  ledger_.Add([id = id_, station, row = store::Answer{"", static_cast<int>(answer.value()), answer.scripted()}](
                  store::Writer& writer) { store::AddConsent(writer, id, station, row); });
  if (answer.value() == 0) return Abort(fmt::format("consent was declined at seat {}", station));
  consented_.insert(station);
  views_stale_ = true;
}

void Session::AcceptAbort(const Member& member, LiveTrial& trial, const v1::Event& event) {
  // A displaced client speaks for the seat no longer.
  if (!roster_.Holds(member)) return;
  const int seat = member.client.station;
  const std::string reason = fmt::format("{} at {}", event.detail().empty() ? "stopped" : event.detail(),
                                         seat == store::kWatcherSeat ? "the display" : fmt::format("seat {}", seat));
  // A trial that was played to its end still completes.
  const bool played = trial.running() && event.t_ns() >= trial.trial().game.duration_ns;
  // So does one that may go on without this participant, if another is left.
  const int own = trial.SeatOf(seat).value();
  const bool left_out = trial.GivenUp(own);
  const bool goes_on = trial.running() && trial.notes.announced &&
                       trial.trial().on_dropout == store::DropoutRule::kContinue &&
                       (left_out || trial.stations().size() > trial.GivenUpSeats().size() + 1);
  if (goes_on && !played && !left_out) GiveUp(trial, own);
  AbortAllBut(played || goes_on ? &trial : nullptr, reason);
}

}  // namespace mirrorlab::server
