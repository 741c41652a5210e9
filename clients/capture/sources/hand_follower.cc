#include "clients/capture/sources/hand_follower.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "common/base/errors.h"

namespace mirrorlab::capture {
namespace {

/// A hand that appears this near to where ours vanished is ours, whichever side the Leap now takes it for.
constexpr double kSamePlaceMm = 80;
/// After this long without ours, a newly shown hand is a change of hands on purpose.
constexpr int64_t kChangeOfHandsNs = kSecondNs;

}  // namespace

bool HandFollower::MayTakeUp(const SeenHand& hand, int64_t now_ns) const {
  if (wanted_ != Hand::kAny && hand.side != Hand::kAny) return hand.side == wanted_;
  if (std::ranges::count(bystanders_, hand.id) > 0) return false;
  return !seen_ns_ || now_ns - *seen_ns_ >= kChangeOfHandsNs || (hand.side == side_ && side_ != Hand::kAny) ||
         std::abs(hand.x_mm.value_or(INFINITY) - x_mm_) <= kSamePlaceMm;
}

const SeenHand* HandFollower::Choose(std::span<const SeenHand> hands, int64_t now_ns) const {
  const auto rank = [&](const SeenHand& hand) {
    return std::pair(hand.side != side_, std::abs(hand.x_mm.value_or(INFINITY) - x_mm_));
  };
  const SeenHand* followed = nullptr;
  const SeenHand* best = nullptr;
  for (const SeenHand& hand : hands) {
    if (hand.id == id_) {
      followed = &hand;
    } else if (hand.x_mm && MayTakeUp(hand, now_ns) && (best == nullptr || rank(hand) < rank(*best))) {
      best = &hand;
    }
  }
  if (followed == nullptr) return best;
  const bool mistaken = wanted_ != Hand::kAny && followed->side != wanted_ && best != nullptr && best->side == wanted_;
  return mistaken ? best : followed;
}

std::optional<double> HandFollower::Follow(std::span<const SeenHand> hands, int64_t now_ns) {
  const SeenHand* chosen = Choose(hands, now_ns);
  if (chosen == nullptr && !hands.empty()) {
    if (!passing_over_ns_) passing_over_since_ns_ = now_ns;
    passing_over_ns_ = now_ns - passing_over_since_ns_;
  } else {
    passing_over_ns_.reset();
  }
  if (chosen == nullptr) return std::nullopt;
  id_ = chosen->id;
  side_ = chosen->side;
  seen_ns_ = now_ns;
  bystanders_.clear();
  for (const SeenHand& hand : hands) {
    if (&hand != chosen) bystanders_.push_back(hand.id);
  }
  if (!chosen->x_mm || !std::isfinite(*chosen->x_mm)) return std::nullopt;
  x_mm_ = *chosen->x_mm;
  return x_mm_;
}

void HandFollower::ForgetIds() {
  id_.reset();
  bystanders_.clear();
}

std::string HandFollower::Trouble() const {
  if (passing_over_ns_.value_or(0) <= kChangeOfHandsNs) return {};
  const char* name = wanted_ == Hand::kAny ? "playing" : wanted_ == Hand::kLeft ? "left" : "right";
  return fmt::format("the Leap sees a hand, but not the {0} one: take both hands away, then show the {0} hand", name);
}

}  // namespace mirrorlab::capture
