#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace mirrorlab::display {

struct Colour {
  uint8_t red = 0, green = 0, blue = 0;
  bool operator==(const Colour&) const = default;
};

/// The green is over twice as luminous as the blue, so the two stay apart in every kind of colour blindness.
inline constexpr Colour kHumanBlue{48, 120, 255};
inline constexpr Colour kVirtualGreen{126, 224, 104};

struct Disc {
  double x = 0.0;  ///< From -0.5 to 0.5; drawn at the track's end beyond that, and not at all if NaN.
  Colour colour;
  bool own = false;   ///< The participant's own, which must stay visible where discs overlap.
  bool lost = false;  ///< Drawn as an outline.
  std::string label;  ///< Such as "You"; in a pair, shown before the trial only.
};

/// A key that answers a form, with its meaning under it.
struct Choice {
  std::string key;
  std::string label;
  bool chosen = false;
};

enum class Screen { kWaiting, kInstructions, kCountdown, kPlaying, kHandLost, kForm, kFinished };

/// Everything that one frame shows. Text is UTF-8 and may have several lines.
struct Scene {
  Screen screen = Screen::kWaiting;
  std::string title;
  std::string text;
  std::string hint;   ///< Small, at the foot.
  bool page = false;  ///< The text is long enough to be set like a page of a book.
  double countdown_s = 0.0;
  std::vector<Choice> choices;  ///< A form's, from left to right.
  std::vector<Disc> discs;      ///< Two share a track. More have one each, the participant's own at the bottom.
  bool photodiode = false;      ///< Keep a corner black for a photodiode...
  bool flash = false;           ///< ...and white in this frame.
};

}  // namespace mirrorlab::display
