#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "common/base/scratch_folder.h"

namespace mirrorlab::test {

std::filesystem::path SourcePath(const std::string& relative);
std::filesystem::path BuildPath(const std::string& relative);

/// A path in the folder of recordings and reference values: MIRRORLAB_SHARED, or ../shared beside the checkout.
std::filesystem::path SharedPath(const std::string& relative);

/// Skips the test where the recordings are absent, unless MIRRORLAB_REQUIRE_SHARED is set, as it is in CI.
#define MIRRORLAB_NEEDS_SHARED()                                                                  \
  if (!std::filesystem::exists(::mirrorlab::test::SharedPath("data"))) {                          \
    ASSERT_EQ(std::getenv("MIRRORLAB_REQUIRE_SHARED"), nullptr) << "the recordings are required"; \
    GTEST_SKIP() << "no recordings at " << ::mirrorlab::test::SharedPath("data");                 \
  }

/// A new folder that is removed with this object.
class TempFolder : public ScratchFolder {
 public:
  std::string operator/(const std::string& name) const { return (path() / name).string(); }
};

std::string ReadFile(const std::filesystem::path& file);
void WriteFile(const std::filesystem::path& file, const std::string& content);

/// A clean CSV file by column name, read without the product's reader. A cell that is no number gives NaN.
std::map<std::string, std::vector<double>> ReadColumns(const std::filesystem::path& file);

}  // namespace mirrorlab::test
