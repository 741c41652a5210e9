#include "common/exchange/topology_file.h"

#include <gmock/gmock.h>

#include "tests/support/files.h"

namespace mirrorlab::exchange {
namespace {

TEST(TopologyFileTest, ADirectedGraphIsTheSameHoweverItWasSaved) {
  const std::vector<std::vector<int>> expected{{1, 2}, {2}, {}};
  const test::TempFolder folder;
  for (const char* text : {
           "0,1,1\n0,0,1\n0,0,0\n",
           "\xEF\xBB\xBFsep=;\r\n0;1,0;1;\r\n0;0;1;\r\n0;0;0;\r\n;;;\r\n",
           "% MATLAB\n   1.0000000e+00   1.0000000e+00   1.0000000e+00\n 0 1 1\n 0 0 1",
           "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",FALSE,TRUE,TRUE\n\"2\",FALSE,FALSE,TRUE\n\"3\",FALSE,FALSE,FALSE\n",
           ",0,1,2\n0,0,1,1\n1,0,0,1\n2,0,0,0\n",
           "Who sees whom\n\nA\tB\tC\r0\t1\t1\r0\t0\t1\r0\t0\t0\r",
       }) {
    test::WriteFile(folder / "graph.csv", text);
    EXPECT_EQ(ReadTopology(folder / "graph.csv", 3), expected) << text;
  }
}

TEST(TopologyFileTest, AFaultIsNamed) {
  for (const auto& fault : std::vector<std::pair<std::string, std::string>>{
           {"", "has 0 row(s)"},
           {"0,1\n1,0\n", "each of the 3 seats"},
           {"0,1,0,1\n1,0,1,0\n0,1,0,1\n1,0,1,0\n", "has 4 row(s)"},
           {"0,1,1\n1,0\n1,1,0\n", "row 2 of the adjacency matrix has 2 value(s)"},
           {"0,1,1\n1,0,0.5\n1,1,0\n", "0.5 in row 2, column 3"},
           {"0,1,1\n1,0,yes\n1,1,0\n", "line 2 has 'yes'"},
           {"x,B,A,C\nA,1,0,1\nB,0,1,0\nC,0,0,0\n", "same order"}}) {
    EXPECT_THAT([&] { ParseTopology(fault.first, 3); },
                testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr(fault.second)));
  }
}

}  // namespace
}  // namespace mirrorlab::exchange
