#pragma once

#include <grpcpp/grpcpp.h>

#include <string>

namespace mirrorlab::test {

struct RawAnswer {
  grpc::StatusCode code;
  std::string text;  ///< The error, or the bytes of every message.
};

/// One message to any kind of method.
RawAnswer CallRaw(const std::string& address, const std::string& path, const std::string& token,
                  const std::string& bytes);

/// A GET, or a POST where there is a body. The status is given as gRPC's of the same meaning.
RawAnswer CallHttp(const std::string& url, const std::string& token, const std::string& json = "");

}  // namespace mirrorlab::test
