#pragma once

#include <string>

#include "tests/support/process.h"

namespace mirrorlab::test {

/// What a bash script prints when it is run in the folder, with $SOURCE and $BUILD set. It must succeed.
inline std::string Shell(const TempFolder& folder, const std::string& script) {
  const Outcome outcome =
      Execute({"/bin/bash", "-euo", "pipefail", "-c", "cd \"$0\"\n" + script, folder.path().string()},
              {{"SOURCE", SourcePath("").string()}, {"BUILD", BuildPath("").string()}});
  EXPECT_EQ(outcome.exit_code, 0) << script << '\n' << outcome.out << outcome.err;
  return outcome.out;
}

}  // namespace mirrorlab::test
