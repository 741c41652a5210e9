#include <gmock/gmock.h>

#include "tests/installing/shell.h"

namespace mirrorlab::test {
namespace {

TEST(PackagesTest, EachHasItsOwnFilesAndDependencies) {
  using testing::AllOf;
  using testing::ContainsRegex;
  using testing::HasSubstr;
  using testing::Not;
  const TempFolder folder;
  Shell(folder, R"(cpack --config "$BUILD/CPackConfig.cmake" -B "$PWD")");

  EXPECT_THAT(Shell(folder, "dpkg-deb --field mirrorlab-station_*.deb Depends"),
              AllOf(HasSubstr("fonts-dejavu-core"), HasSubstr("libsdl2-ttf"), HasSubstr("libgrpc++"),
                    Not(ContainsRegex("sqlite|matio|nlopt|prometheus"))));
  EXPECT_THAT(Shell(folder, "dpkg-deb --contents mirrorlab-station_*.deb"),
              AllOf(HasSubstr("./usr/bin/mirrorlab-capture\n"), HasSubstr("man1/mirrorlab-display.1.gz"),
                    HasSubstr("completions/mirrorlab-display\n"), Not(HasSubstr("server"))));

  EXPECT_THAT(Shell(folder, "dpkg-deb --field mirrorlab-server_*.deb Depends"),
              AllOf(HasSubstr("adduser"), HasSubstr("libsqlite3"), Not(HasSubstr("libsdl"))));
  EXPECT_THAT(Shell(folder, "dpkg-deb --contents mirrorlab-server_*.deb"),
              AllOf(HasSubstr("./usr/bin/mirrorlab\n"), HasSubstr("./etc/mirrorlab/server.toml\n"),
                    HasSubstr("./lib/systemd/system/mirrorlab-server.service\n"), HasSubstr("man1/mirrorlab.1.gz")));
  EXPECT_EQ(Shell(folder, "dpkg-deb --info mirrorlab-server_*.deb conffiles"), "/etc/mirrorlab/server.toml\n");
}

TEST(ComposeTest, EveryProfileIsValidAndPublishesOnLoopbackOnly) {
  const TempFolder folder;
  const std::string compose = R"(docker-compose -f "$SOURCE/docker-compose.yml" --profile demo --profile cluster )";
  EXPECT_EQ(Shell(folder, compose + "config --services | LC_ALL=C sort | xargs"),
            "demo proxy server server-a server-b\n");
  EXPECT_EQ(Shell(folder, compose + R"(config | /usr/bin/python3 -c '
import sys, yaml
services = yaml.safe_load(sys.stdin)["services"].values()
print(*{str(port).split(":")[0] for service in services for port in service.get("ports", [])})')"),
            "127.0.0.1\n");
}

}  // namespace
}  // namespace mirrorlab::test
