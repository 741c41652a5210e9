#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "clients/display/pending_answer.h"
#include "clients/display/view/canvas.h"
#include "clients/display/view/compose.h"
#include "clients/display/view/pages.h"
#include "clients/display/view/unicode.h"
#include "clients/display/view/window.h"
#include "tests/display_view/fixtures.h"
#include "tests/support/image.h"

namespace mirrorlab::display {
namespace {

constexpr Layout kUsual{1100, 620};
constexpr Layout kSmall{440, 248};

test::Image Photograph(const Scene& scene, const Layout& size = kUsual) {
  const ScopedEnvironment dummy(test::Environment{{"SDL_VIDEODRIVER", "dummy"}});
  const test::TempFolder folder;
  Window window({.width = size.width_px, .height = size.height_px});
  window.Draw(scene);
  window.SaveScreenshot(folder / "frame.bmp");
  return test::ReadBmp(folder / "frame.bmp");
}

test::Point Centre(const test::Image& image, Colour colour) {
  return test::FindDisc(image, test::Rgb(colour)).value_or(test::Point{-1, -1});
}

int64_t Area(const test::Image& image, Colour colour) { return std::ranges::count(image.pixels, test::Rgb(colour)); }

/// The box around all that is not background.
Box Ink(const test::Image& image) {
  Box ink{image.width, image.height, 0, 0};
  for (int i = 0; const uint32_t pixel : image.pixels) {
    const int x = i % image.width, y = i++ / image.width;
    if (pixel == test::Rgb(kBackground)) continue;
    ink = {std::min(ink.left, x), std::min(ink.top, y), std::max(ink.right, x + 1), std::max(ink.bottom, y + 1)};
  }
  return ink;
}

TEST(PictureTest, DiscsAreWhereTheyBelongAtAnySize) {
  for (const Layout& size : {kUsual, kSmall, Layout{601, 901}, Layout{2560, 1080}}) {
    const test::Image image = Photograph(Playing(-0.25, 0.4), size);
    ASSERT_EQ(image.width, size.width_px);
    EXPECT_NEAR(Centre(image, kHumanBlue).x, size.width_px * (0.5 - 0.25 * 0.84), 1);
    EXPECT_NEAR(Centre(image, kVirtualGreen).x, size.width_px * (0.5 + 0.4 * 0.84), 1);
    EXPECT_NEAR(Centre(image, kHumanBlue).y, size.track_y_px(), 1);
  }
}

TEST(PictureTest, DiscsArePinnedAtTheEndsAndOneWithoutAPlaceIsLeftOut) {
  EXPECT_TRUE(Photograph(Playing(-7, INFINITY), kSmall).pixels == Photograph(Playing(-0.5, 0.5), kSmall).pixels);
  EXPECT_EQ(Area(Photograph(Playing(NAN, 0), kSmall), kHumanBlue), 0);
}

TEST(PictureTest, OverlappingDiscsAreBothVisible) {
  const test::Image apart = Photograph(Playing(-0.3, 0.3));
  for (const double offset : {0.0, 0.01, 0.03}) {
    const test::Image image = Photograph(Playing(offset, 0));
    EXPECT_GT(Area(image, kHumanBlue), 0.98 * Area(apart, kHumanBlue));
    EXPECT_GT(Area(image, kVirtualGreen), 0.3 * Area(apart, kVirtualGreen));
    EXPECT_NEAR(Centre(image, kVirtualGreen).x, 550, 1);
  }
}

TEST(PictureTest, ADiscsLightMovesByFractionsOfAPixel) {
  Canvas canvas;
  for (int tenths = 0; tenths < 10; ++tenths) {
    const double centre_px = 40 + tenths / 10.0;
    canvas.Paint(80, 80, {{Rounded{centre_px, 40, centre_px, 40, 21}, kHumanBlue}});
    double light = 0, moment = 0;
    for (int i = 0; i < 80 * 80; ++i) {
      const double added = std::pow(*canvas.At(i % 80, i / 80) & 0xFF, 2) - std::pow(kBackground.blue, 2);
      light += added;
      moment += added * (i % 80 + 0.5);
    }
    EXPECT_NEAR(moment / light, centre_px, 0.02);  // A fifth of the step.
  }
}

TEST(PictureTest, ALostHandIsAnOutline) {
  Scene scene = Playing(0, 0.4);
  scene.discs[0].lost = true;
  const test::Image image = Photograph(scene);
  EXPECT_NEAR(Centre(image, kHumanBlue).x, 550, 1);
  EXPECT_EQ(image.At(550, static_cast<int>(kUsual.track_y_px())), test::Rgb(kBackground));
}

TEST(PictureTest, LabelsShowBeforeTheTrialOnly) {
  for (const Screen screen : {Screen::kWaiting, Screen::kInstructions, Screen::kCountdown, Screen::kPlaying,
                              Screen::kHandLost, Screen::kFinished}) {
    Scene scene = Playing(0, 0.2);
    scene.screen = screen;
    const test::Image labelled = Photograph(scene, kSmall);
    for (Disc& disc : scene.discs) disc.label.clear();
    EXPECT_EQ(labelled.pixels != Photograph(scene, kSmall).pixels, screen < Screen::kPlaying);
  }
}

TEST(PictureTest, TheCountdownShowsWholeSecondsRoundedUp) {
  const auto at = [](double left_s) {
    return Photograph({.screen = Screen::kCountdown, .countdown_s = left_s}, kSmall);
  };
  EXPECT_TRUE(at(3).pixels == at(2.01).pixels);
  EXPECT_FALSE(at(2.01).pixels == at(2).pixels);
}

TEST(PictureTest, ThePhotodiodesCornerIsBlackOrWhite) {
  EXPECT_EQ(Photograph({.flash = true}, kSmall).At(5, 5), test::Rgb(kBackground));
  EXPECT_EQ(Photograph({.photodiode = true}, kSmall).At(5, 5), 0U);
  EXPECT_EQ(Photograph({.photodiode = true, .flash = true}, kSmall).At(5, 5), 0xFFFFFFU);
}

TEST(PictureTest, AnyTextStaysWithinTheMargins) {
  std::string prose;
  for (int i = 0; i < 300; ++i) prose += "Bewegen Sie den Finger gleichmäßig, ελεύθερα. ";
  for (const std::string& text :
       {prose.substr(0, 600), prose, std::string(900, 'W'), std::string("a\xFF\xC3\n\n\x80z")}) {
    const Box ink = Ink(Photograph({.screen = Screen::kInstructions, .title = text, .text = text}, kSmall));
    EXPECT_FALSE(ink.empty());
    EXPECT_GT(std::min(ink.left, kSmall.width_px - ink.right), 30);
    EXPECT_GT(std::min(ink.top, kSmall.height_px - ink.bottom), 10);
  }
}

TEST(PictureTest, TextWrapsBeforeItShrinks) {
  Typesetter typesetter;
  const std::string text = "one two three four five six seven eight";
  const auto line = typesetter.Set({text, 20, 1000, 1000});
  EXPECT_GT(typesetter.Set({text, 20, line->width - 1, 1000})->height, 2 * line->height - 1);
  EXPECT_LT(typesetter.Set({text, 20, line->width - 1, line->height})->height, line->height);
}

TEST(PictureTest, RightToLeftTextIsReorderedAndJoinedWithItsNumbersIntact) {
  const std::string hebrew = "\u05D0\u05D1 60 \u05D2.";
  EXPECT_TRUE(ReadsRightToLeft(hebrew));
  EXPECT_EQ(AsDrawn(hebrew, true), ".\u05D2 60 \u05D1\u05D0");
  EXPECT_EQ(AsDrawn("\u0628\u0628", true), "\uFE90\uFE91");  // Beh's final form, then its initial one.
  EXPECT_FALSE(ReadsRightToLeft("60 s, gleichmäßig"));
  EXPECT_EQ(AsDrawn("60 s, gleichmäßig", false), "60 s, gleichmäßig");
}

TEST(PictureTest, PagesKeepEveryLetterAndNeedNoSmallType) {
  const std::vector<std::string> parts = {"Wort ", "gleichmäßig ", "Ende. ", "\n", "\n\n", "שלום ", "请移动手指", "。"};
  const auto letters = [](std::string text) {
    std::erase_if(text, [](char c) { return c == ' ' || c == '\n'; });
    return text;
  };
  for (unsigned seed = 0; seed < 50; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    std::string text, joined;
    for (unsigned i = 0; i < 20 * seed; ++i) text += parts[random() % (seed % 2 == 0 ? parts.size() : 3)];
    for (const std::string& page : Pages(text, 10)) {
      EXPECT_LE(CodePoints(page).size(), 720);
      EXPECT_LT(std::ranges::count(page, '\n'), 10);
      EXPECT_NE(static_cast<uint8_t>(page[0]) & 0xC0, 0x80) << "a page begins within a character";
      joined += page;
    }
    EXPECT_EQ(letters(joined), letters(text));
  }
  EXPECT_THAT(Pages(std::string(50, 'a') + ". b c " + std::string(30, 'd'), 1),
              testing::ElementsAre(std::string(50, 'a') + ".", "b c " + std::string(30, 'd')));
}

TEST(PictureTest, IndicAndThaiTextIsShapedAsItsScript) {
  EXPECT_STREQ(ScriptToShape("60 कि"), "Deva");
  EXPECT_STREQ(ScriptToShape("ที่"), "Thai");
  EXPECT_STREQ(ScriptToShape("mäßig 请 שלום"), "Zzzz");
}

TEST(PendingAnswerTest, AnotherKeyReplacesItAndTheSameKeyCountsOnce) {
  constexpr int64_t kLitNs = PendingAnswer::kLitNs;
  PendingAnswer pending;
  pending.Press(3, 0);
  pending.Press(4, kLitNs - 1);
  pending.Press(4, kLitNs);
  EXPECT_EQ(pending.TakeIfDue(2 * kLitNs - 2), std::nullopt);
  EXPECT_EQ(pending.TakeIfDue(2 * kLitNs - 1), 4U);
  EXPECT_EQ(pending.TakeIfDue(3 * kLitNs), std::nullopt);
}

TEST(PictureTest, RepaintingWhatChangedEqualsPaintingAfresh) {
  Typesetter typesetter;
  Canvas kept;
  std::mt19937 random(1);
  std::uniform_real_distribution place(-0.6, 0.6);
  for (int frame = 0; frame < 300; ++frame) {
    const Layout size = frame % 50 < 48 ? kSmall : Layout{1 + frame % 7, 1 + frame % 90};
    Scene scene = Playing(place(random), place(random));
    scene.screen = static_cast<Screen>(random() % 6);
    scene.title = random() % 2 == 0 ? "" : std::to_string(random() % 200);
    scene.countdown_s = random() % 4;
    scene.photodiode = scene.discs[0].lost = random() % 2 == 0;
    scene.discs.resize(random() % 4);
    Canvas fresh;
    for (Canvas* canvas : {&kept, &fresh}) {
      canvas->Paint(size.width_px, size.height_px, Compose(scene, size, typesetter));
    }
    ASSERT_TRUE(std::equal(kept.At(0, 0), kept.At(0, size.height_px), fresh.At(0, 0))) << "frame " << frame;
  }
}

TEST(PictureTest, AFrameOfPlayRepaintsLittle) {
  Typesetter typesetter;
  Canvas canvas;
  canvas.Paint(1100, 620, Compose(Playing(0.1, 0.3), kUsual, typesetter));
  int area = 0;
  for (const Box& box : canvas.Paint(1100, 620, Compose(Playing(0.11, 0.31), kUsual, typesetter))) {
    area += (box.right - box.left) * (box.bottom - box.top);
  }
  EXPECT_LT(area, 1100 * 620 / 50);
}

}  // namespace
}  // namespace mirrorlab::display
