#include "common/exchange/bids_labels.h"

#include "common/base/identifiers.h"
#include "common/formats/text.h"

namespace mirrorlab::exchange {

std::map<std::string, std::string> BidsLabels(const std::set<std::string>& names) {
  constexpr size_t kLongestLabel = 40;
  std::map<std::string, std::string> labels;
  std::map<std::string, int> uses;
  for (const std::string& name : names) {
    std::string& label = labels[name] = name;
    std::erase_if(label, [](char c) { return !formats::IsLetter(c) && !formats::IsDigit(c); });
    ++uses[formats::Lower(label)];
  }
  for (auto& [name, label] : labels) {
    if (!label.empty() && label.size() <= kLongestLabel && uses[formats::Lower(label)] == 1) continue;
    label = label.substr(0, kLongestLabel) + IdOf(name).substr(0, 6);
    while (uses[formats::Lower(label)]++ > 0) label += 'x';
  }
  return labels;
}

}  // namespace mirrorlab::exchange
