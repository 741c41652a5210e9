#include "clients/display/view/compose.h"

#include <algorithm>
#include <cmath>
#include <string>

namespace mirrorlab::display {
namespace {

constexpr Colour kTrackGrey{66, 73, 87};
constexpr Colour kTitleWhite{240, 243, 248};
constexpr Colour kTextGrey{196, 203, 214};
constexpr Colour kHintGrey{150, 159, 174};
constexpr Colour kWarningAmber{255, 190, 80};

// The participant's own disc lies on top and is the smaller, so a partner in the same place shows as a ring around it.
constexpr double kOwnRadius = 21;
constexpr double kPartnerRadius = 30;
constexpr double kRimWidth = 2.5;

class Composer {
 public:
  Composer(const Scene& scene, const Layout& layout, Typesetter& typesetter)
      : scene_(scene), layout_(layout), typesetter_(typesetter) {}

  std::vector<Figure> Compose() && {
    const bool in_trial = scene_.screen == Screen::kPlaying || scene_.screen == Screen::kHandLost;
    const bool with_track = in_trial || scene_.screen == Screen::kCountdown || !scene_.discs.empty();
    if (with_track) AddTrack();
    for (const bool own : {false, true}) {
      for (const Disc& disc : scene_.discs) {
        if (disc.own == own && !std::isnan(disc.x)) AddDisc(disc, !in_trial && scene_.screen != Screen::kFinished);
      }
    }
    // A long form needs the room, and a short question looks best near its keys.
    const int keys_px = scene_.text.empty() ? static_cast<int>(layout_.track_y_px()) : height() - Whole(140);
    AddChoices(keys_px);
    AddMessage(Whole(36), with_track               ? static_cast<int>(layout_.track_y_px()) - Whole(76)
                          : scene_.choices.empty() ? height() - Whole(76)
                                                   : keys_px - Whole(44));
    const auto hint = SetText(scene_.hint, 18, Whole(48));
    AddText(hint, width() / 2.0, height() - Whole(38) - hint->height / 2, kHintGrey);
    // The top left, because a screen draws it first.
    if (scene_.photodiode) {
      figures_.push_back({Box{0, 0, Whole(80), Whole(80)}, scene_.flash ? Colour{255, 255, 255} : Colour{}});
    }
    return std::move(figures_);
  }

 private:
  [[nodiscard]] int width() const { return layout_.width_px; }
  [[nodiscard]] int height() const { return layout_.height_px; }
  [[nodiscard]] double Scaled(double size) const { return size * layout_.scale(); }
  [[nodiscard]] int Whole(double size) const { return std::max(1, static_cast<int>(std::lround(Scaled(size)))); }

  std::shared_ptr<const Mask> SetText(const std::string& text, double size, int height_px, double column = 880) {
    return typesetter_.Set({text, Whole(size), Whole(column), height_px});
  }

  void AddText(const std::shared_ptr<const Mask>& mask, double centre_px, int top_px, Colour colour) {
    const int left_px = std::max(0, std::min(static_cast<int>(centre_px) - mask->width / 2, width() - mask->width));
    figures_.push_back({Lettering{mask, left_px, top_px}, colour});
  }

  void AddTrack() {
    const double y = layout_.track_y_px();
    const double radius_px = Whole(2);
    figures_.push_back({Rounded{layout_.ToPixels(-0.5), y, layout_.ToPixels(0.5), y, radius_px}, kTrackGrey});
    for (const double end : {-0.5, 0.5}) {
      const double x = std::round(layout_.ToPixels(end));
      figures_.push_back({Rounded{x, y - Scaled(12), x, y + Scaled(12), radius_px}, kTrackGrey});
    }
  }

  void AddDisc(const Disc& disc, bool labelled) {
    const double x = layout_.ToPixels(std::clamp(disc.x, -0.5, 0.5));
    const double y = layout_.track_y_px();
    const double radius_px = Scaled(disc.own ? kOwnRadius : kPartnerRadius);
    figures_.push_back({Rounded{x, y, x, y, radius_px + Scaled(kRimWidth)}, kBackground});
    figures_.push_back({Rounded{x, y, x, y, radius_px, disc.lost ? std::max(2.0, Scaled(4)) : 0}, disc.colour});
    if (!labelled) return;
    const auto label = SetText(disc.label, 18, Whole(28), 260);
    const int clearance_px = Whole(kPartnerRadius + 10);
    AddText(label, x, static_cast<int>(y) + (disc.own ? clearance_px : -clearance_px - label->height), kTextGrey);
  }

  void AddChoices(int y_px) {
    const auto count = static_cast<double>(scene_.choices.size());
    const double spacing_px = Scaled(std::min(220.0, 860 / std::max(count, 1.0)));
    double x_px = (width() - spacing_px * (count - 1)) / 2;
    for (const Choice& choice : scene_.choices) {
      figures_.push_back({Rounded{x_px, 1.0 * y_px, x_px, 1.0 * y_px, Scaled(28)}, kTrackGrey});
      const auto key = SetText(choice.key, 26, Whole(44));
      AddText(key, x_px, y_px - key->height / 2, kTitleWhite);
      AddText(SetText(choice.label, 18, Whole(48), 200), x_px, y_px + Whole(36), kTextGrey);
      x_px += spacing_px;
    }
  }

  /// The title, the text and the count, one below the other, in the middle of the room between two heights.
  void AddMessage(int top_px, int bottom_px) {
    const bool counting = scene_.screen == Screen::kCountdown && scene_.countdown_s > 0;
    const std::string digits =
        counting ? std::to_string(std::lround(std::ceil(std::min(scene_.countdown_s, 1e6)))) : std::string();
    const int gap_px = Whole(18);
    const auto taken_px = [&](const auto& mask) { return mask->height > 0 ? mask->height + gap_px : 0; };
    const int room_px = bottom_px - top_px;
    const auto title = SetText(scene_.title, 38, room_px * 2 / 7);
    const auto count = SetText(digits, 96, room_px / 2);
    const auto text = SetText(scene_.text, 22, room_px - taken_px(title) - taken_px(count));

    int y = top_px + (room_px + gap_px - taken_px(title) - taken_px(text) - taken_px(count)) / 2;
    AddText(title, width() / 2.0, y, scene_.screen == Screen::kHandLost ? kWarningAmber : kTitleWhite);
    y += taken_px(title);
    AddText(text, width() / 2.0, y, kTextGrey);
    AddText(count, width() / 2.0, y + taken_px(text), kTitleWhite);
  }

  const Scene& scene_;
  const Layout& layout_;
  Typesetter& typesetter_;
  std::vector<Figure> figures_;
};

}  // namespace

std::vector<Figure> Compose(const Scene& scene, const Layout& layout, Typesetter& typesetter) {
  return Composer(scene, layout, typesetter).Compose();
}

}  // namespace mirrorlab::display
