#include <gmock/gmock.h>
#include <sys/resource.h>

#include <bit>
#include <cmath>
#include <csignal>
#include <random>

#include "common/formats/csv_writer.h"
#include "common/formats/table.h"
#include "tests/support/files.h"

namespace mirrorlab::formats {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;
using testing::ThrowsMessage;

class OutputTest : public testing::Test {
 protected:
  [[nodiscard]] auto EntryCount() const { return std::distance(fs::directory_iterator(folder.path()), {}); }
  test::TempFolder folder;
  std::string file = folder / "out.csv";
};

TEST_F(OutputTest, AnUnfinishedFileLeavesTheOldOne) {
  test::WriteFile(file, "old");
  AtomicFile(file).Write(std::string(200'000, 'x'));
  EXPECT_EQ(test::ReadFile(file), "old");
  EXPECT_EQ(EntryCount(), 1);
}

TEST_F(OutputTest, AFailedWriteIsReportedAndLeavesTheOldFile) {
  test::WriteFile(file, "old");
  rlimit before{};
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit small{100, before.rlim_max};
  std::signal(SIGXFSZ, SIG_IGN);
  for (const size_t bytes : {200, 200'000}) {  // One fails on closing, the other on writing.
    std::string message;
    setrlimit(RLIMIT_FSIZE, &small);
    try {
      WriteAtomically(file, std::string(bytes, 'x'));
    } catch (const std::runtime_error& error) {
      message = error.what();
    }
    setrlimit(RLIMIT_FSIZE, &before);
    EXPECT_THAT(message, HasSubstr("out.csv: File too large"));
    EXPECT_EQ(test::ReadFile(file), "old");
    EXPECT_EQ(EntryCount(), 1);
  }
}

TEST_F(OutputTest, FollowsLinksAndKeepsPermissions) {
  fs::create_symlink("out.csv", folder / "link");
  WriteAtomically(folder / "link", "first");
  const fs::perms private_file = fs::perms::owner_read | fs::perms::owner_write;
  fs::permissions(file, private_file);
  WriteAtomically(folder / "link", "second");
  EXPECT_TRUE(fs::is_symlink(folder / "link"));
  EXPECT_EQ(test::ReadFile(file), "second");
  EXPECT_EQ(fs::status(file).permissions(), private_file);
}

TEST_F(OutputTest, AppendsToAnOpenDescriptor) {
  test::WriteFile(file, "log\n");
  std::FILE* const open = std::fopen(file.c_str(), "a");
  WriteAtomically("/dev/fd/" + std::to_string(fileno(open)), "more\n");
  std::fclose(open);
  EXPECT_EQ(test::ReadFile(file), "log\nmore\n");
}

TEST_F(OutputTest, RefusesWhatItMustNotReplace) {
  test::WriteFile(file, "SQLite format 3");
  EXPECT_THAT([&] { AtomicFile out(file); }, ThrowsMessage<std::invalid_argument>(HasSubstr("is a database")));
  fs::permissions(file, fs::perms::owner_read);
  EXPECT_THAT([&] { AtomicFile out(file); }, ThrowsMessage<std::runtime_error>(HasSubstr("read-only")));
  EXPECT_THAT([&] { AtomicFile out(folder.path()); }, ThrowsMessage<std::runtime_error>(HasSubstr("is a folder")));
  EXPECT_THAT([&] { AtomicFolder out(folder.path()); },
              ThrowsMessage<std::invalid_argument>(HasSubstr("not an empty")));
}

TEST_F(OutputTest, AFolderAppearsWholeOrNotAtAll) {
  WriteAtomically(AtomicFolder(folder / "set").Place("a/b.txt"), "b");
  EXPECT_EQ(EntryCount(), 0);
  AtomicFolder set(folder / "set/");
  WriteAtomically(set.Place("a/b.txt"), "b");
  set.Commit();
  EXPECT_EQ(test::ReadFile(folder / "set/a/b.txt"), "b");
}

TEST_F(OutputTest, AFolderThatWasFilledMeanwhileIsKept) {
  AtomicFolder set(folder / "set");
  fs::create_directory(folder / "set");
  test::WriteFile(folder / "set/mine.txt", "mine");
  EXPECT_THROW(set.Commit(), std::runtime_error);
  EXPECT_EQ(test::ReadFile(folder / "set/mine.txt"), "mine");
}

TEST_F(OutputTest, TextStaysTextInSpreadsheets) {
  AtomicFile out(file);
  CsvWriter(out).Text("=1+1").Text(" @x").Text("a,\"b\"").Text("P07").Number(-0.5).Number(NAN).Integer(-3).EndRow();
  out.Commit();
  EXPECT_EQ(test::ReadFile(file), "\"'=1+1\",\"' @x\",\"a,\"\"b\"\"\",P07,-0.5,,-3\n");
}

TEST_F(OutputTest, NumbersReadBackExactly) {
  std::mt19937_64 rng(1);
  std::vector<double> values;
  AtomicFile out(file);
  CsvWriter csv(out);
  csv.TextRow({"t", "x"});
  while (values.size() < 5000) {
    const auto value = std::bit_cast<double>(rng());
    if (!std::isfinite(value)) continue;
    csv.Integer(values.size()).Number(value).EndRow();
    values.push_back(value);
  }
  out.Commit();
  EXPECT_EQ(ReadTable(file).positions.at(0).values, values);
}

}  // namespace
}  // namespace mirrorlab::formats
