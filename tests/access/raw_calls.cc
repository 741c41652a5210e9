#include "tests/access/raw_calls.h"

#include <grpcpp/generic/generic_stub.h>

#include "common/net/channel.h"
#include "tests/support/lab/lab.h"

namespace mirrorlab::test {

RawAnswer CallRaw(const std::string& address, const std::string& path, const std::string& token,
                  const std::string& bytes) {
  grpc::ClientContext context;
  context.set_deadline(std::chrono::system_clock::now() + std::chrono::minutes(2));
  if (!token.empty()) context.AddMetadata("authorization", "Bearer " + token);
  grpc::CompletionQueue queue;
  const auto done = [&] {
    void* tag = nullptr;
    bool ok = false;
    return queue.Next(&tag, &ok) && ok;
  };
  grpc::GenericStub stub(net::OpenChannel(address));
  const auto call = stub.PrepareCall(&context, path, &queue);
  call->StartCall(&queue);
  done();
  const grpc::Slice request(bytes);
  // A station that closes its side has left, and is told nothing.
  path.ends_with("/Play") ? call->Write(grpc::ByteBuffer(&request, 1), &queue)
                          : call->WriteLast(grpc::ByteBuffer(&request, 1), {}, &queue);
  done();
  std::string text;
  for (grpc::ByteBuffer message; call->Read(&message, &queue), done();) {
    grpc::Slice whole;
    if (message.DumpToSingleSlice(&whole).ok()) text.append(whole.begin(), whole.end());
  }
  grpc::Status status;
  call->Finish(&status, &queue);
  done();
  return {status.error_code(), status.ok() ? text : status.error_message()};
}

RawAnswer CallHttp(const std::string& url, const std::string& token, const std::string& json) {
  static const std::map<std::string, grpc::StatusCode> codes = {{"200", grpc::OK},
                                                                {"400", grpc::INVALID_ARGUMENT},
                                                                {"401", grpc::UNAUTHENTICATED},
                                                                {"403", grpc::PERMISSION_DENIED},
                                                                {"404", grpc::NOT_FOUND},
                                                                {"409", grpc::FAILED_PRECONDITION},
                                                                {"429", grpc::RESOURCE_EXHAUSTED}};
  Arguments curl{"curl", "-sS", "--noproxy", "*", "--write-out", "%{stderr}%{http_code}", url};
  if (!token.empty()) curl = curl + Arguments{"-H", "Authorization: Bearer " + token};
  if (!json.empty()) curl = curl + Arguments{"--json", json};
  const Outcome outcome = Execute(curl);
  return {codes.contains(outcome.err) ? codes.at(outcome.err) : grpc::UNKNOWN, outcome.out};
}

}  // namespace mirrorlab::test
