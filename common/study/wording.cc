#include "common/study/wording.h"

#include <algorithm>

#include "common/formats/text.h"
#include "common/wire/phrases.h"

namespace mirrorlab::study {
namespace {

constexpr size_t kLongestPhraseBytes = 1000;

v1::Question QuestionIn(const toml::table& table) {
  formats::CheckKeys(table, "id text scale labels ", "a [[question]] (the study's own keys go at the top of the file)");
  v1::Question question;
  question.set_id(Value::In(table, "id").Label());
  question.set_text(Value::In(table, "text").Prose(kLongestPhraseBytes));
  if (question.id().empty() || question.text().empty()) RefuseAt(table, "a [[question]] needs an id and a text");
  if (!std::ranges::all_of(question.id(),
                           [](char c) { return formats::IsLetter(c) || formats::IsDigit(c) || c == '_'; })) {
    RefuseAt(*table.get("id"), "an id names a column, so it may have only the letters a to z, digits and _");
  }
  const auto end = [&](std::string_view key, int index) {
    const Value ends = Value::In(table, key);
    if (ends && ends.Items().size() != 2) RefuseAt(*ends.node, "{} must be the two ends, in brackets", key);
    return ends ? ends.Items()[index] : ends;
  };
  question.set_lowest(end("scale", 0).Whole(0, 8, 1));
  question.set_highest(end("scale", 1).Whole(question.lowest() + 1, 9, 7));
  question.set_lowest_label(end("labels", 0).Label());
  question.set_highest_label(end("labels", 1).Label());
  return question;
}

/// A word in braces that the display would not fill in is a slip, such as one that was translated too.
void CheckBraces(const toml::node& node, const std::string& text, const std::string& original) {
  for (size_t open = text.find('{'); open != std::string::npos; open = text.find('{', open + 1)) {
    const size_t close = text.find('}', open);
    const std::string word = text.substr(open, close == std::string::npos ? close : close - open + 1);
    if (close != std::string::npos && original.find(word) != std::string::npos) continue;
    RefuseAt(node, "the display cannot fill in {} here; its own phrase is \"{}\"", formats::Excerpt(word), original);
  }
}

}  // namespace

Questions QuestionsOf(const toml::table& top) {
  Questions questions;
  for (const toml::table* table : Value::In(top, "question").Tables("[[question]]")) {
    const v1::Question question = QuestionIn(*table);
    if (!questions.emplace(question.id(), question).second) {
      RefuseAt(*table->get("id"), "two questions have the id \"{}\"", question.id());
    }
  }
  return questions;
}

v1::Script PhrasesOf(const toml::table& top) {
  v1::Script script;
  const toml::node* node = top.get("phrases");
  if (node == nullptr) return script;
  if (!node->is_table()) RefuseAt(*node, "put the phrases under a line [phrases]");
  std::string known;
  for (const auto& [key, original] : wire::DefaultPhrases()) known += key + " ";
  formats::CheckKeys(*node->as_table(), known, "[phrases]");
  for (const auto& [key, original] : wire::DefaultPhrases()) {
    const Value phrase = Value::In(*node->as_table(), key);
    if (phrase)
      CheckBraces(*phrase.node, (*script.mutable_phrases())[key] = phrase.Prose(kLongestPhraseBytes), original);
  }
  return script;
}

}  // namespace mirrorlab::study
