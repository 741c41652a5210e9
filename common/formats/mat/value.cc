#include "common/formats/mat/value.h"

#include "common/formats/text.h"

namespace mirrorlab::formats {
namespace {

template <typename Predicate>
const MatValue* FirstValue(const MatValue& value, const Predicate& matches) {
  if (matches(value)) return &value;
  for (const MatValue& child : value.children) {
    if (const MatValue* found = FirstValue(child, matches)) return found;
  }
  return nullptr;
}

}  // namespace

const MatValue* MatValue::Field(std::string_view field) const {
  const MatValue* found = nullptr;
  for (const MatValue& child : children) {
    if (child.name == field) return &child;
    if (found == nullptr && Lower(child.name) == Lower(field)) found = &child;
  }
  return found;
}

const MatValue* MatValue::Find(std::string_view wanted) const {
  const MatValue* exact = FirstValue(*this, [&](const MatValue& value) { return value.path == wanted; });
  if (exact != nullptr) return exact;
  return FirstValue(*this, [lower = Lower(wanted)](const MatValue& value) { return Lower(value.path) == lower; });
}

bool IsWithin(std::string_view inner, std::string_view outer) {
  if (outer.empty() || inner == outer) return true;
  if (outer.ends_with(",:)") || outer.ends_with(",:}")) return inner.starts_with(outer.substr(0, outer.size() - 2));
  return inner.starts_with(outer) && inner.find_first_of(".({", outer.size()) == outer.size();
}

std::vector<std::string> ListContents(const MatValue& value) {
  std::vector<std::string> lines;
  FirstValue(value, [&](const MatValue& inner) {
    if (inner.children.empty() && !inner.path.empty()) lines.push_back(inner.path + " (" + inner.description + ")");
    return false;
  });
  return lines;
}

}  // namespace mirrorlab::formats
