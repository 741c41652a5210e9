#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "clients/capture/sources/open.h"

namespace mirrorlab::capture {

inline constexpr double kLeapRangeMm = 600;

/// A hand in one of a Leap's frames.
struct SeenHand {
  int64_t id = 0;              ///< New each time that the hand comes into view.
  Hand side = Hand::kAny;      ///< The Leap's guess, which can be wrong. kAny where it makes none.
  std::optional<double> x_mm;  ///< Of the index fingertip.
};

/// Keeps to one hand, since a jump to the other would pass for movement. The rule is set out in docs/leap.md.
class HandFollower {
 public:
  explicit HandFollower(Hand wanted) : wanted_(wanted) {}

  /// The followed fingertip's x in this frame, or nothing if it is lost.
  std::optional<double> Follow(std::span<const SeenHand> hands, int64_t now_ns);

  /// To be called on a new connection, whose ids may repeat the old ones.
  void ForgetIds();

  /// What to do if hands have been in view for a while and none of them is followed. Otherwise empty.
  [[nodiscard]] std::string Trouble() const;

 private:
  [[nodiscard]] const SeenHand* Choose(std::span<const SeenHand> hands, int64_t now_ns) const;
  [[nodiscard]] bool MayTakeUp(const SeenHand& hand, int64_t now_ns) const;

  Hand wanted_;
  std::optional<int64_t> id_;
  Hand side_ = Hand::kAny;
  double x_mm_ = 0;
  std::optional<int64_t> seen_ns_;
  std::vector<int64_t> bystanders_;  ///< The ids that were last in view together with the followed hand.
  int64_t passing_over_since_ns_ = 0;
  std::optional<int64_t> passing_over_ns_;
};

}  // namespace mirrorlab::capture
