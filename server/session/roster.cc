#include "server/session/roster.h"

#include <fmt/core.h>

#include <algorithm>

#include "common/base/identifiers.h"

namespace mirrorlab::server {
namespace {

constexpr size_t kLongestNameBytes = 64;

store::ClientKind KindIn(const v1::Hello& hello) {
  if (hello.kind() == v1::CLIENT_KIND_CAPTURE) return store::ClientKind::kCapture;
  if (hello.kind() == v1::CLIENT_KIND_DISPLAY) return store::ClientKind::kDisplay;
  throw StatusError(grpc::INVALID_ARGUMENT, "the Hello must say whether the client is a capture client or a display");
}

template <typename Iterator, typename Matches>
Member* FirstMatch(Iterator begin, Iterator end, const Matches& matches) {
  const auto found = std::find_if(begin, end, matches);
  return found == end ? nullptr : &*found;
}

}  // namespace

Roster::Roster(const std::vector<store::Client>& clients) {
  for (const store::Client& client : clients) members_.push_back({client, client.received});
}

Member& Roster::Admit(const v1::Hello& hello, int station, bool session_over, int64_t now_ns) {
  const store::ClientKind kind = KindIn(hello);
  if (hello.journal().empty() ||
      std::max(hello.journal().size(), hello.software_version().size()) > kLongestNameBytes) {
    throw StatusError(
        grpc::INVALID_ARGUMENT,
        fmt::format("the Hello needs a journal, and it and the version may have {} bytes", kLongestNameBytes));
  }
  Member* known = WithJournal(hello.journal());
  const bool resuming = !hello.credential().empty();
  if ((known != nullptr && (known->client.station != station || known->client.kind != kind)) ||
      (resuming && (known == nullptr || known->client.credential_hash != Hash(hello.credential())))) {
    throw StatusError(grpc::UNAUTHENTICATED, "the journal belongs to another client");
  }
  if (known != nullptr) return *known;

  if (hello.deliver_only()) throw StatusError(grpc::INVALID_ARGUMENT, "only a credential can deliver an earlier run");
  if (session_over) throw StatusError(grpc::OUT_OF_RANGE, "this join code's session is over");
  if (station == store::kWatcherSeat && kind == store::ClientKind::kCapture) {
    throw StatusError(grpc::INVALID_ARGUMENT, "this code is for watching: start the display with it, without --source");
  }
  if (const Link* link = PlayingLink(station, kind);
      link && now_ns - link->heard_ns < kSilenceNs && !hello.take_over()) {
    throw StatusError(grpc::ALREADY_EXISTS,
                      fmt::format("seat {} is taken: its {} client is connected. Check the join code, or give "
                                  "--take-over to displace that client.",
                                  station, Name(kind)));
  }
  if (members_.size() >= kMostMembers) {
    throw StatusError(grpc::FAILED_PRECONDITION,
                      fmt::format("{} clients have joined this session, the limit", kMostMembers));
  }
  return members_.emplace_back(Member{
      {.journal = hello.journal(), .station = station, .kind = kind, .software_version = hello.software_version()}});
}

Member* Roster::Holder(int station, store::ClientKind kind) {
  return FirstMatch(members_.rbegin(), members_.rend(), [&](const Member& member) {
    return member.client.station == station && member.client.kind == kind;
  });
}

Link* Roster::PlayingLink(int station, store::ClientKind kind) {
  Member* holder = Holder(station, kind);
  return holder != nullptr && holder->link && !holder->link->deliver_only ? &*holder->link : nullptr;
}

Member* Roster::Connected(ConnectionId id) {
  return FirstMatch(members_.begin(), members_.end(),
                    [&](const Member& member) { return member.link && member.link->id == id; });
}

Member* Roster::WithJournal(const std::string& journal) {
  return FirstMatch(members_.begin(), members_.end(),
                    [&](const Member& member) { return member.client.journal == journal; });
}

}  // namespace mirrorlab::server
