#include <gmock/gmock.h>
#include <matio.h>
#include <zlib.h>

#include <array>
#include <cstring>

#include "common/formats/mat/reader.h"
#include "common/formats/mat/writer.h"
#include "tests/support/files.h"

namespace mirrorlab::formats {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

class MatTest : public testing::Test {
 protected:
  /// data(1:2).x, as 2x3 doubles and as 16-bit integers.
  void WriteWithMatio(mat_ft version, matio_compression compression) const {
    std::array<size_t, 2> pair = {1, 2}, matrix = {2, 3};
    std::array<double, 6> doubles = {0.5, 1, 2, 3, 4, 5};
    std::array<int16_t, 6> integers = {-1, 1, 2, 3, 4, 5};
    std::array<const char*, 2> fields = {"x", nullptr};
    matvar_t* data = Mat_VarCreateStruct2("data", 2, pair.data(), fields.data());
    Mat_VarSetStructFieldByName(data, "x", 0,
                                Mat_VarCreate("x", MAT_C_DOUBLE, MAT_T_DOUBLE, 2, matrix.data(), doubles.data(), 0));
    Mat_VarSetStructFieldByName(data, "x", 1,
                                Mat_VarCreate("x", MAT_C_INT16, MAT_T_INT16, 2, matrix.data(), integers.data(), 0));
    mat_t* mat = Mat_CreateVer(file.c_str(), nullptr, version);
    ASSERT_NE(mat, nullptr);
    Mat_VarWrite(mat, data, compression);
    Mat_VarFree(data);
    Mat_Close(mat);
  }

  [[nodiscard]] std::string BytesWith(const MatArray& value) const {
    AtomicFile out(file);
    MatWriter(out).Add("a", value);
    out.Commit();
    return test::ReadFile(file);
  }

  void ExpectRefused(const std::string& bytes, const std::string& message) const {
    test::WriteFile(file, bytes);
    EXPECT_THAT([&] { ReadMat(file); }, ThrowsMessage<std::invalid_argument>(HasSubstr(message))) << bytes.size();
  }

  static std::string WithWord(std::string bytes, size_t at, uint32_t word) {
    std::memcpy(&bytes.at(at), &word, sizeof word);
    return bytes;
  }

  static constexpr size_t kFirstSizeAt = 132;
  static constexpr size_t kFirstRowsAt = 160;
  test::TempFolder folder;
  std::string file = folder / "f.mat";
};

TEST_F(MatTest, ReadsEveryVersion) {
  for (const mat_ft version : {MAT_FT_MAT5, MAT_FT_MAT73}) {
    for (const matio_compression compression : {MAT_COMPRESSION_NONE, MAT_COMPRESSION_ZLIB}) {
      WriteWithMatio(version, compression);
      const MatValue root = ReadMat(file);
      ASSERT_THAT(ListContents(root), ElementsAre("data(1).x (2x3 numbers)", "data(2).x (2x3 numbers)"));
      EXPECT_THAT(root.Find("data(1).x")->numbers, ElementsAre(0.5, 1, 2, 3, 4, 5));
      EXPECT_THAT(root.Find("DATA(2).X")->numbers, ElementsAre(-1, 1, 2, 3, 4, 5));
    }
  }
}

TEST_F(MatTest, RefusesAFileThatIsCutShortAnywhere) {
  for (const matio_compression compression : {MAT_COMPRESSION_NONE, MAT_COMPRESSION_ZLIB}) {
    WriteWithMatio(MAT_FT_MAT5, compression);
    const std::string bytes = test::ReadFile(file);
    for (size_t size = 129; size < bytes.size(); ++size) ExpectRefused(bytes.substr(0, size), "f.mat is damaged");
  }
  WriteWithMatio(MAT_FT_MAT73, MAT_COMPRESSION_NONE);
  ExpectRefused(test::ReadFile(file).substr(0, 2000), "f.mat is damaged");
  ExpectRefused("t,x\n0,0\n", "not a MAT file");
}

TEST_F(MatTest, RefusesCompressedDataThatChanged) {
  WriteWithMatio(MAT_FT_MAT5, MAT_COMPRESSION_ZLIB);
  std::string bytes = test::ReadFile(file);
  bytes[bytes.size() - 10] ^= 1;
  ExpectRefused(bytes, "damaged");
}

TEST_F(MatTest, RefusesDimensionsThatTheDataDoesNotFill) {
  ExpectRefused(WithWord(BytesWith(MatArray::Column({1, 2, 3})), kFirstRowsAt, 4), "do not match its dimensions");
  ExpectRefused(WithWord(BytesWith(MatArray::Struct({{"x", MatArray::Number(1)}})), kFirstRowsAt, 1000),
                "do not match");
}

// Found by fuzzing: matio allocated 2 GB for it.
TEST_F(MatTest, ChecksTheSizesInsideAnObject) {
  constexpr size_t kFieldClassAt = 280;
  const std::string bytes = BytesWith(MatArray::Struct({{"x", MatArray::Number(1)}}));
  ASSERT_EQ(bytes.at(kFieldClassAt), MAT_C_DOUBLE);
  ExpectRefused(WithWord(WithWord(bytes, kFieldClassAt, MAT_C_OPAQUE), kFieldClassAt + 12, 0x4000'0008), "cut short");
}

TEST_F(MatTest, HoldsItsLimitsBeforeAllocating) {
  const std::string small = BytesWith(MatArray::Number(1));
  ExpectRefused(WithWord(small, kFirstRowsAt, 200'000'000), "1 GiB");

  const std::string huge = WithWord(small, kFirstSizeAt, 2'000'000'000).substr(128);
  std::array<Bytef, 256> packed{};
  uLongf size = packed.size();
  compress(packed.data(), &size, reinterpret_cast<const Bytef*>(huge.data()), huge.size());
  const std::string head = WithWord(WithWord(small.substr(0, 136), 128, MAT_T_COMPRESSED), kFirstSizeAt, size);
  ExpectRefused(head + std::string(packed.begin(), packed.begin() + size), "1 GiB once it is decompressed");

  MatArray nested = MatArray::Number(1);
  for (int depth = 0; depth < 40; ++depth) nested = MatArray::Struct({{"inner", nested}});
  ExpectRefused(BytesWith(nested), "levels of nesting");
}

}  // namespace
}  // namespace mirrorlab::formats
