#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <numeric>

#include "tests/support/process.h"
#include "tests/trials/stored_trials.h"

namespace mirrorlab::report {
namespace {

nlohmann::json AnalyzedAsJson(test::Arguments arguments) {
  arguments.insert(arguments.begin(), {"analyze", "--json"});
  const test::Outcome outcome = test::Mirrorlab(arguments);
  EXPECT_EQ(outcome.exit_code, 0) << outcome.err;
  return nlohmann::json::parse(outcome.out);
}

TEST(GroupCommandsTest, RealDyadsWithClosedEyesAreTheLeastInSynchrony) {
  MIRRORLAB_NEEDS_SHARED();
  test::Arguments arguments{"--range", "1000", "--surrogates", "200"};
  for (const auto& file : std::filesystem::directory_iterator(test::SharedPath("data/dyads"))) {
    arguments.push_back(file.path());
  }
  const nlohmann::json rows = AnalyzedAsJson(arguments);
  ASSERT_EQ(rows.size(), 7);
  for (const auto& row : rows) {
    const std::string name = std::filesystem::path(row["trial"].get<std::string>()).stem();
    SCOPED_TRACE(name);
    const double synchrony = row["pairwise_synchrony"];
    if (name.starts_with("close_eyes")) {
      EXPECT_THAT(synchrony, testing::AnyOf(testing::DoubleNear(0.12, 0.005), testing::DoubleNear(0.20, 0.005)));
      EXPECT_GT(row["synchrony_p"].get<double>(), 0.05);
    } else {
      EXPECT_GE(synchrony, 0.925);
      EXPECT_LT(row["synchrony_p"].get<double>(), 0.05);
    }
    if (name != "phase_syn_1") continue;
    EXPECT_NEAR(row["group_synchrony"].get<double>(), 0.38, 0.005);
    EXPECT_THAT(row["warnings"].dump(), testing::HasSubstr("phases cancel"));
  }
}

TEST(GroupCommandsTest, StoredGroupsGoToTablesReportsAndExports) {
  const test::TempFolder folder;
  const std::string db = folder / "lab.db";
  {
    store::Writer writer(db);
    for (unsigned k = 0; k < 7; ++k) {
      test::StoreTrial(writer, {.id = fmt::format("g{}", k), .experiment = k < 6 ? "rings" : "another"}, 20,
                       {test::HumanSeat("<b>", test::Wander(k), 20), test::HumanSeat("=1+1", test::Wander(k, 0.2), 20),
                        test::VirtualSeat(k)});
    }
  }
  const nlohmann::json one = AnalyzedAsJson({"--db", db, "--trial", "g0", "--report", folder / "one.html", "--pairs",
                                             folder / "pairs.csv", "--synchrony", folder / "rho.csv"});
  EXPECT_EQ(one["surrogate_trials"], 6);
  EXPECT_EQ(one["surrogate_groups"], 6 * 5 * 4);
  EXPECT_LT(one["synchrony_p"].get<double>(), 0.05);
  EXPECT_NEAR(one["group"]["lag_s"][0][1].get<double>(), 0.2, 0.011);
  EXPECT_EQ(one["group"]["synchrony"][0][0], nullptr);
  EXPECT_THAT(test::ReadFile(folder / "one.html"),
              testing::AllOf(testing::HasSubstr("Synchrony over time"), testing::HasSubstr("Against chance"),
                             testing::HasSubstr("&lt;b&gt;"), testing::Not(testing::HasSubstr("nan,"))));
  EXPECT_THAT(test::ReadFile(folder / "pairs.csv"), testing::HasSubstr("g0,1,2,<b>,\"'=1+1\",TRUE,"));
  const std::vector<double> rho = test::ReadColumns(folder / "rho.csv").at("group_synchrony");
  ASSERT_EQ(rho.size(), 2001);
  EXPECT_NEAR(std::accumulate(rho.begin(), rho.end(), 0.0) / 2001, one["group_synchrony"].get<double>(), 1e-12);

  for (const auto& [format, file] : {std::pair{"pairs", "pairs.csv"}, {"synchrony", "rho.csv"}}) {
    EXPECT_EQ(test::Mirrorlab({"export", "--db", db, "--trial", "g0", "--format", format, "--out", "-"}).out,
              test::ReadFile(folder / file));
  }
  ASSERT_EQ(
      test::Mirrorlab({"export", "--db", db, "--trial", "g0", "--format", "mat", "--out", folder / "g.mat"}).exit_code,
      0);
  const test::Outcome read =
      test::Execute({"/usr/bin/python3", "-c",
                     "import sys, scipy.io; g = scipy.io.loadmat(sys.argv[1], simplify_cells=True)['trial']['group']\n"
                     "print(g['lag_s'][0, 1], g['rho'].size, g['surrogate_trials'])",
                     folder / "g.mat"});
  EXPECT_EQ(read.out, one["group"]["lag_s"][0][1].dump() + " 2001 6.0\n") << read.err;

  const nlohmann::json all = AnalyzedAsJson({"--db", db, "--report", folder / "all.html"});
  EXPECT_EQ(all[0], one);
  EXPECT_THAT(all[6]["reasons"]["synchrony_p"].get<std::string>(), testing::HasSubstr("two or more complete trials"));
  EXPECT_THAT(test::ReadFile(folder / "all.html"), testing::HasSubstr("groups&#39; synchrony"));

  const nlohmann::json two = AnalyzedAsJson({"--db", db, "--trial", "g0", "--group", "1,3", "--surrogates", "0"});
  EXPECT_EQ(two["pairwise_synchrony"], one["group"]["synchrony"][0][2]);
  EXPECT_EQ(two["synchrony_p"], nullptr);
  EXPECT_THAT(test::Mirrorlab({"analyze", "--db", db, "--group", "2,2"}).err, testing::HasSubstr("different seats"));
}

}  // namespace
}  // namespace mirrorlab::report
