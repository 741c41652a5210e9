#pragma once

#include <string>

#include "tests/support/process.h"

namespace mirrorlab::test {

/// What scipy_peer.py prints. The test fails if it does.
inline std::string ScipyPeer(const std::string& command, const std::string& path) {
  const Outcome outcome =
      Execute({"/usr/bin/python3", SourcePath("tests/exchange/scipy_peer.py").string(), command, path});
  EXPECT_EQ(outcome.exit_code, 0) << outcome.err;
  return outcome.out;
}

}  // namespace mirrorlab::test
