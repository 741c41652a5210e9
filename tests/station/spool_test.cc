#include "clients/station/spool.h"

#include <gmock/gmock.h>
#include <sys/resource.h>

#include <random>

#include "tests/support/files.h"

namespace mirrorlab::station {
namespace {

class SpoolTest : public testing::Test {
 protected:
  SpoolTest() {
    v1::SpoolHeader header;
    header.set_journal("j");
    spool = Spool::Create(folder.path(), "capture-", header);
    spool->SetCredential("secret");
    file = spool->file();
  }

  void Append(int count) {
    for (int i = 0; i < count; ++i) {
      v1::Record record;
      record.mutable_sample()->set_t_ns(spool->last() + 1);
      spool->Append(record);
    }
  }

  /// How many of the records up to `last` come back as themselves. None may come back as another.
  static int Intact(const Spool& recovered) {
    int count = 0;
    for (int64_t sequence = 1; sequence <= recovered.last(); ++sequence) {
      const v1::Record record = recovered.At(sequence);
      EXPECT_TRUE(!record.has_sample() || record.sample().t_ns() == sequence);
      count += record.has_sample() ? 1 : 0;
    }
    return count;
  }

  test::TempFolder folder;
  std::unique_ptr<Spool> spool;
  std::filesystem::path file;
};

TEST_F(SpoolTest, ItIsLockedWhileInUseAndGoesOnlyWhenAllIsAcknowledged) {
  Append(10);
  spool->Acknowledge(9);
  EXPECT_EQ(Spool::Recover(file), nullptr);
  spool.reset();
  spool = Spool::Recover(file);
  EXPECT_EQ(spool->header().credential(), "secret");
  EXPECT_EQ(Intact(*spool), 10);
  spool->Acknowledge(10);
  spool.reset();
  EXPECT_FALSE(std::filesystem::exists(file));
}

TEST_F(SpoolTest, DamageCostsOnlyTheRecordsThatItTouches) {
  Append(100);
  spool.reset();
  const std::string whole = test::ReadFile(file);
  for (unsigned seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    std::string damaged = whole;
    char& byte = damaged[random() % damaged.size()];
    byte = static_cast<char>(byte ^ (1 + random() % 255));
    if (seed % 2 == 0)
      damaged = damaged.substr(0, damaged.size() - 1 - random() % 10) + std::string(random() % 50, '\0');
    test::WriteFile(file, damaged);
    const auto recovered = Spool::Recover(file);
    EXPECT_EQ(recovered->header().credential(), "secret");
    EXPECT_GE(Intact(*recovered), 98);
  }
}

TEST_F(SpoolTest, WhatAFullDiskRefusedIsWrittenLater) {
  CatchStopSignals();
  rlimit limit{};
  getrlimit(RLIMIT_FSIZE, &limit);
  const rlimit small{333, limit.rlim_max};
  setrlimit(RLIMIT_FSIZE, &small);
  Append(50);
  setrlimit(RLIMIT_FSIZE, &limit);
  EXPECT_EQ(std::filesystem::file_size(file), 333);
  EXPECT_EQ(Intact(*spool), 50);
  Append(1);
  spool.reset();
  EXPECT_EQ(Intact(*Spool::Recover(file)), 51);
}

TEST_F(SpoolTest, ALongSessionsFileStartsAfreshAndKeepsItsNumbers) {
  Append(70'000);
  spool->Acknowledge(70'000);
  Append(1);
  EXPECT_LT(std::filesystem::file_size(file), 200);
  spool.reset();
  EXPECT_EQ(Spool::Recover(file)->At(70'001).sample().t_ns(), 70'001);
}

}  // namespace
}  // namespace mirrorlab::station
