#include "common/exchange/mat_items.h"

#include <algorithm>
#include <set>
#include <utility>

#include "common/base/errors.h"
#include "common/exchange/paper_layouts.h"
#include "common/formats/text.h"

namespace mirrorlab::exchange {
namespace {

std::string FirstFew(const std::vector<std::string>& lines) {
  constexpr size_t kShown = 6;
  std::string text;
  for (size_t k = 0; k < std::min(lines.size(), kShown); ++k) text += (k == 0 ? "" : ", ") + lines[k];
  if (lines.size() > kShown)
    text += fmt::format(" and {} more (`mirrorlab import --list` shows all)", lines.size() - kShown);
  return lines.empty() ? "nothing" : text;
}

class ItemFinder {
 public:
  ItemFinder(const MatContext& context, const formats::MatValue& root) : context_(context) { Survey(root); }

  /// The items in a value.
  std::vector<Item> Within(const formats::MatValue& part) {
    std::vector<Item> items;
    for (const formats::MatValue* value : fitting_) {
      if (!formats::IsWithin(value->path, part.path)) continue;
      for (Item& item : ItemsOf(*value)) items.push_back(std::move(item));
    }
    std::erase_if(unused_, [&](const std::string& path) { return !formats::IsWithin(path, part.path); });
    if (!items.empty() && !unused_.empty()) {
      context_.warnings.push_back(
          fmt::format("{}: these fit no layout and are left out: {}", context_.Place(part), FirstFew(unused_)));
    }
    return items.empty() ? Inside(part) : items;
  }

 private:
  void Survey(const formats::MatValue& value) {
    if (IsPaperDyad(value)) {
      dyads_.push_back(&value);
      fitting_.push_back(&value);
    } else if (IsAvatarTrial(value) || HoldsMovement(value, context_.options)) {
      fitting_.push_back(&value);
    } else if (value.numbers.size() > 1) {
      unused_.push_back(value.path);
    } else {
      for (const formats::MatValue& child : value.children) Survey(child);
    }
  }

  /// A part that is smaller than a layout: a player's solos, a signature, or else a plain matrix.
  std::vector<Item> Inside(const formats::MatValue& part) {
    for (const formats::MatValue* value : fitting_) {
      if (!formats::IsWithin(part.path, value->path) || !(IsPaperDyad(*value) || IsAvatarTrial(*value))) continue;
      std::vector<Item> items = ItemsOf(*value);
      std::erase_if(items, [&](const Item& item) { return !formats::IsWithin(item.path, part.path); });
      if (!items.empty()) return items;
    }
    if (part.kind == formats::MatValue::Kind::kNumbers || HoldsMovement(part, context_.options))
      return {PlainItem(part)};
    return {};
  }

  [[nodiscard]] std::string NameOf(const formats::MatValue& value) const {
    const std::string stem = context_.source.file.stem().string();
    return NameFrom(formats::IsWithin(value.path, stem) ? value.path : stem + "-" + value.path);
  }

  /// The numbers in the dyads' paths where these tell them apart, otherwise their order. 0 for a lone dyad without one.
  [[nodiscard]] int DyadNumber(const formats::MatValue& dyad) const {
    std::set<int> numbers;
    for (const formats::MatValue* other : dyads_) numbers.insert(LastNumberIn(other->path));
    if (numbers.size() == dyads_.size()) return LastNumberIn(dyad.path);
    return static_cast<int>(std::ranges::find(dyads_, &dyad) - dyads_.begin() + 1);
  }

  [[nodiscard]] Item PlainItem(const formats::MatValue& value) const {
    const formats::MatValue* synthetic = value.Field("synthetic");
    return {.name = NameOf(value),
            .path = value.path,
            .synthetic = synthetic != nullptr && synthetic->numbers == std::vector{1.0},
            .tracks = TracksIn(value, context_)};
  }

  [[nodiscard]] std::vector<Item> ItemsOf(const formats::MatValue& value) const {
    if (IsPaperDyad(value)) {
      const int number = DyadNumber(value);
      const std::string prefix = !context_.dyad.empty() ? context_.dyad : number > 0 ? "dyad" : NameOf(value);
      return PaperDyadItems(value, number > 0 ? prefix + std::to_string(number) : prefix, context_);
    }
    if (IsAvatarTrial(value))
      return AvatarItems(value, context_.dyad.empty() ? NameOf(value) : context_.dyad, context_);
    return {PlainItem(value)};
  }

  const MatContext& context_;
  std::vector<const formats::MatValue*> fitting_;
  std::vector<const formats::MatValue*> dyads_;
  std::vector<std::string> unused_;
};

void WarnOfScale(const std::vector<Item>& items, const MatContext& context) {
  for (const Item& item : items) {
    for (const Track& track : item.tracks) {
      formats::Recording recording{.t_s = track.t_s, .positions = {{item.name, track.x}}};
      formats::WarnOfUnlikelyUnits(recording, context.source.file.string(), context.options);
      if (recording.warnings.empty()) continue;
      context.warnings.insert(context.warnings.end(), recording.warnings.begin(), recording.warnings.end());
      return;
    }
  }
}

}  // namespace

std::vector<Item> MatItems(const formats::MatValue& root, const MatContext& context) {
  const std::string& wanted = context.source.part;
  const std::string file = context.source.file.string();
  const formats::MatValue* part = root.Find(wanted);
  const formats::MatValue& searched = part != nullptr ? *part : root;
  std::vector<Item> items = ItemFinder(context, root).Within(searched);
  if (part == nullptr) {
    std::vector<Item> picked;
    for (size_t k = 0; k < items.size(); ++k) {
      if (items[k].name == wanted || std::to_string(k + 1) == wanted) picked.push_back(std::move(items[k]));
    }
    if (picked.empty())
      Refuse("{} has no {}; it holds {}", file, formats::Excerpt(wanted), FirstFew(formats::ListContents(root)));
    items = std::move(picked);
  }
  if (items.empty()) {
    Refuse("{} fits no known layout: pick a matrix as {}:PATH, or name a struct's positions with --column; it holds {}",
           context.Place(searched), file, FirstFew(formats::ListContents(searched)));
  }
  WarnOfScale(items, context);
  return items;
}

}  // namespace mirrorlab::exchange
