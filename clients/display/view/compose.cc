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

// A group's tracks close up as it grows, so as to leave the top of the picture to the instructions.
constexpr double kLaneSpacing = 60;
constexpr double kPartnersHeight = 240;
constexpr double kLowestLane = 155;  ///< Below a pair's track.
constexpr double kLeastRadius = 7;
constexpr double kLeastLabelledSpacing = 16;

class Composer {
 public:
  Composer(const Scene& scene, const Layout& layout, Typesetter& typesetter)
      : scene_(scene), layout_(layout), typesetter_(typesetter) {}

  std::vector<Figure> Compose() && {
    const bool in_trial = scene_.screen == Screen::kPlaying || scene_.screen == Screen::kHandLost;
    const bool with_track = in_trial || scene_.screen == Screen::kCountdown || !scene_.discs.empty();
    int above_tracks_px = 0;
    if (with_track) {
      above_tracks_px = scene_.discs.size() > 2 ? AddGroup() : AddPair(!in_trial && scene_.screen != Screen::kFinished);
    }
    // A long form needs the room, and a short question looks best near its keys.
    const int keys_px = scene_.text.empty() ? static_cast<int>(layout_.track_y_px()) : height() - Whole(140);
    AddChoices(keys_px);
    AddMessage(Whole(36), with_track               ? above_tracks_px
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

  /// One track for all. Returns the height above which there is room for a message.
  int AddPair(bool labelled) {
    const double y = layout_.track_y_px();
    AddTrack(y, Whole(2), Scaled(12));
    for (const bool own : {false, true}) {
      for (const Disc& disc : scene_.discs) {
        if (disc.own != own || std::isnan(disc.x)) continue;
        AddDisc(disc, y, Scaled(own ? kOwnRadius : kPartnerRadius));
        if (!labelled) continue;
        const auto label = SetText(disc.label, 18, Whole(28), 260);
        const int clearance_px = Whole(kPartnerRadius + 10);
        AddText(label, PlaceOf(disc), static_cast<int>(y) + (own ? clearance_px : -clearance_px - label->height),
                kTextGrey);
      }
    }
    return static_cast<int>(y) - Whole(76);
  }

  /// A track for each disc, since on one track no one could tell their partners apart. Returns as AddPair does.
  int AddGroup() {
    std::vector<Disc> discs = scene_.discs;
    std::stable_partition(discs.begin(), discs.end(), [](const Disc& disc) { return disc.own; });
    const auto gaps = static_cast<double>(discs.size() - 2);  // Between the partners.
    const double spacing = std::min(kLaneSpacing, kPartnersHeight / gaps);
    const double radius = std::clamp(0.42 * spacing, kLeastRadius, kOwnRadius);
    const double own_gap = std::max(spacing, kOwnRadius + radius + 8);
    const double own_y = layout_.track_y_px() + Scaled(std::min((own_gap + gaps * spacing) / 2, kLowestLane));
    const auto y_of = [&](size_t lane) {
      return std::round(own_y - Scaled(lane == 0 ? 0 : own_gap + static_cast<double>(lane - 1) * spacing));
    };
    for (size_t lane = 0; lane < discs.size(); ++lane) {
      const bool roomy = lane == 0 || spacing >= kLeastLabelledSpacing;
      AddTrack(y_of(lane), roomy ? Whole(2) : Scaled(0.6), roomy ? Scaled(6) : 0);
      if (!roomy) continue;
      const auto label = SetText(discs[lane].label, 13, Whole(20), 60);
      AddText(label, layout_.ToPixels(-0.5) - Scaled(kOwnRadius + 4) - label->width / 2.0,
              static_cast<int>(y_of(lane)) - label->height / 2, kHintGrey);
    }
    for (size_t lane = discs.size(); lane-- > 0;) {
      if (!std::isnan(discs[lane].x)) AddDisc(discs[lane], y_of(lane), Scaled(lane == 0 ? kOwnRadius : radius));
    }
    return static_cast<int>(y_of(discs.size() - 1)) - Whole(radius + 12);
  }

  void AddTrack(double y, double radius_px, double tick_px) {
    figures_.push_back({Rounded{layout_.ToPixels(-0.5), y, layout_.ToPixels(0.5), y, radius_px}, kTrackGrey});
    for (const double end : {-0.5, 0.5}) {
      const double x = std::round(layout_.ToPixels(end));
      figures_.push_back({Rounded{x, y - tick_px, x, y + tick_px, radius_px}, kTrackGrey});
    }
  }

  [[nodiscard]] double PlaceOf(const Disc& disc) const { return layout_.ToPixels(std::clamp(disc.x, -0.5, 0.5)); }

  void AddDisc(const Disc& disc, double y, double radius_px) {
    const double x = PlaceOf(disc);
    figures_.push_back({Rounded{x, y, x, y, radius_px + Scaled(kRimWidth)}, kBackground});
    figures_.push_back({Rounded{x, y, x, y, radius_px, disc.lost ? std::max(2.0, Scaled(4)) : 0}, disc.colour});
  }

  void AddChoices(int y_px) {
    const auto count = static_cast<double>(scene_.choices.size());
    const double spacing_px = Scaled(std::min(220.0, 860 / std::max(count, 1.0)));
    double x_px = (width() - spacing_px * (count - 1)) / 2;
    for (const Choice& choice : scene_.choices) {
      figures_.push_back(
          {Rounded{x_px, 1.0 * y_px, x_px, 1.0 * y_px, Scaled(28)}, choice.chosen ? kTitleWhite : kTrackGrey});
      const auto key = SetText(choice.key, 26, Whole(44));
      AddText(key, x_px, y_px - key->height / 2, choice.chosen ? kBackground : kTitleWhite);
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
    const auto text = typesetter_.Set(
        {scene_.text, Whole(22), Whole(880), room_px - taken_px(title) - taken_px(count), !scene_.page});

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
