#include <gmock/gmock.h>

#include "clients/display/view/layout.h"
#include "clients/display/view/scene.h"
#include "tests/support/lab/lab.h"
#include "tests/support/xvfb.h"

namespace mirrorlab::test {
namespace {

TEST(WindowTest, BothDiscsAreWhereTheyBelongAndEscapeKeepsTheData) {
  const Lab lab;
  const Xvfb screen;
  const display::Layout layout{1100, 620};
  // A follower with a motionless signature comes to rest beside the pointer; velocity matching takes it there quickly.
  WriteFile(lab.folder / "still.csv", "# synthetic\nt,v\n0,0\n1,0\n");
  const CreatedSession session =
      lab.Create({"--signature", lab.folder / "still.csv", "--weights", "0.4,0.6,0", "--self-paced"});
  const std::string& id = session.trials[0];
  const auto station = lab.Display(session.codes[0], {"--source", "mouse"}, 0, screen.environment());
  int wiggle = 0;
  ASSERT_TRUE(Eventually([&] {
    screen.MovePointer(550 + ++wiggle % 2, 300);
    screen.PressKey("space");
    return lab.Trial(id).status == store::TrialStatus::kRunning;
  })) << station->err();

  store::Reader reader(lab.db());
  for (const int x_px : {200, 900}) {
    screen.MovePointer(x_px, 300);
    const auto disc_px = [&](const display::Colour& colour) {
      return FindDisc(screen.Screenshot(), Rgb(colour)).value_or(Point{-99, 0});
    };
    EXPECT_TRUE(Eventually([&] { return std::abs(disc_px(display::kHumanBlue).x - x_px) < 2; }));
    EXPECT_NEAR(disc_px(display::kHumanBlue).y, layout.track_y_px(), 2);
    EXPECT_TRUE(Eventually(
        [&] {
          model::Boundary stored;
          reader.ForEachBoundary(id, [&](const model::Boundary& boundary) { stored = boundary; });
          return !stored.seats.empty() && std::abs(layout.ToPixels(stored.seats[0].x) - x_px) < 2 &&
                 std::abs(stored.seats[1].x) > 0.1 && std::abs(stored.seats[1].v_per_s) < 0.01 &&
                 std::abs(disc_px(display::kVirtualGreen).x - layout.ToPixels(stored.seats[1].x)) < 3;
        },
        25));
  }

  screen.PressKey("Escape");
  ASSERT_TRUE(EndsWell(*station));
  EXPECT_EQ(lab.Trial(id).status, store::TrialStatus::kAborted);
  EXPECT_EQ(lab.Trial(id).reason, "Escape was pressed at seat 1");
  EXPECT_NEAR(layout.ToPixels(lab.Export(id, "frames").at("x1").back()), 900, 2);
  EXPECT_TRUE(lab.Verifies());
}

}  // namespace
}  // namespace mirrorlab::test
