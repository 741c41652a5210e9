#include "common/study/study.h"

#include <algorithm>

#include "common/formats/text.h"
#include "common/model/game.h"
#include "common/study/condition.h"
#include "common/study/plan.h"
#include "common/study/wording.h"

namespace mirrorlab::study {
namespace {

constexpr int kMostTrials = 500;
/// The analysis makes no signature of less.
constexpr double kShortestSoloS = 1;

void CheckKeysOf(const toml::table& table, std::string_view own, std::string_view place) {
  formats::CheckKeys(table, std::string(own).append(kTrialKeys), place);
}

Order OrderIn(const toml::table& table) {
  const std::string_view word = Value::In(table, "order").Word({"fixed", "shuffled", "latin-square"});
  return word == "fixed" ? Order::kFixed : word == "shuffled" ? Order::kShuffled : Order::kLatinSquare;
}

/// Its name, which must differ from those of the `earlier`.
template <typename Named>
std::string NameIn(const toml::table& table, std::string_view header, const std::vector<Named>& earlier) {
  std::string name = Value::In(table, "name").Label();
  if (name.empty()) RefuseAt(table, "this {} needs a name, which will stand in the study's table", header);
  if (std::ranges::count(earlier, name, &Named::name) > 0) {
    RefuseAt(*table.get("name"), "an earlier {} is named \"{}\" too", header, name);
  }
  return name;
}

bool GivesSignature(const Condition& condition) {
  const v1::TrialSettings& trial = condition.trials.front();
  return trial.kind() == v1::TRIAL_KIND_SOLO && !trial.script().practice() &&
         ToSeconds(trial.duration_ns()) >= kShortestSoloS;
}

/// Whether, in every order that a session can have, a solo comes before the condition.
bool FollowsSolo(const Study& study, int block_index, const Condition& condition) {
  const Block& block = study.blocks[block_index];
  if (block.order == Order::kFixed && std::any_of(block.conditions.data(), &condition, GivesSignature)) return true;
  const std::vector<int> moving = MovingBlocks(study);
  const auto moves = [&](int index) { return std::ranges::count(moving, index) > 0; };
  const int earliest = moves(block_index) ? moving.front() : block_index;
  for (int index = 0; index < std::ssize(study.blocks); ++index) {
    const int latest = moves(index) ? moving.back() : index;
    if (latest < earliest && std::ranges::any_of(study.blocks[index].conditions, GivesSignature)) return true;
  }
  return false;
}

class StudyReader {
 public:
  explicit StudyReader(const toml::table& top) : top_(top), tables_{&top} {
    CheckKeysOf(top,
                "name description participants consent order seed self_paced countdown_s reading_s patience_s phrases "
                "question block ",
                "a study");
    ReadTop();
    questions_ = QuestionsOf(top);
    phrases_ = PhrasesOf(top);
    for (const toml::table* block : Value::In(top, "block").Tables("[[block]]")) ReadBlock(*block);
    if (study_.blocks.empty()) RefuseAt(top, "a study needs one or more blocks, each under a line [[block]]");
    CheckOrder();
    CheckAllIsUsed();
  }

  Study Take() { return std::move(study_); }

 private:
  void ReadTop() {
    const auto value = [&](std::string_view key) { return Value::In(top_, key); };
    study_.name = value("name").Label();
    if (study_.name.empty()) RefuseAt(top_, "a study needs a name at the top of the file, as in name = \"pilot\"");
    constexpr size_t kLongestBytes = 8000;
    study_.description = value("description").Prose(kLongestBytes);
    study_.participants = static_cast<int>(value("participants").Whole(1, model::kMostLiveSeats, 1));
    study_.order = OrderIn(top_);
    if (value("seed")) study_.seed = value("seed").Whole(0, 999'999'999'999'999, 0);
    v1::CreateSessionRequest& session = study_.session;
    session.set_consent_text(value("consent").Prose(kLongestBytes));
    if (value("consent") && session.consent_text().empty()) {
      RefuseAt(*value("consent").node, "consent is empty; write the form, or leave the key out to ask for none");
    }
    session.set_self_paced(value("self_paced").Flag(false));
    if (value("countdown_s")) session.set_countdown_ns(value("countdown_s").Nanoseconds(0.1, 60, 0));
    if (value("reading_s")) session.set_reading_ns(value("reading_s").Nanoseconds(0, 600, 0));
    if (value("patience_s")) session.set_patience_ns(value("patience_s").Nanoseconds(1, 86400, 0));
  }

  void ReadBlock(const toml::table& table) {
    CheckKeysOf(table, "name repeats practice order keep_place condition ",
                "a [[block]] (the study's own keys go at the top of the file)");
    tables_.push_back(&table);
    Block block{.name = NameIn(table, "[[block]]", study_.blocks),
                .repeats = static_cast<int>(Value::In(table, "repeats").Whole(1, kMostTrials, 1)),
                .practice = Value::In(table, "practice").Flag(false),
                .order = OrderIn(table)};
    block.keeps_place = Value::In(table, "keep_place").Flag(block.practice);
    for (const toml::table* condition : Value::In(table, "condition").Tables("[[block.condition]]")) {
      CheckKeysOf(*condition, "name ", "a [[block.condition]] (a block's own keys go above its first condition)");
      tables_.push_back(condition);
      AddCondition(NameIn(*condition, "[[block.condition]]", block.conditions), {&top_, &table, condition}, block);
    }
    if (block.conditions.empty()) AddCondition(block.name, {&top_, &table}, block);
    if (block.order != Order::kFixed && block.conditions.size() < 2) {
      RefuseAt(
          *table.get("order"),
          "this orders the block's conditions, and it has only one; the order of blocks goes at the top of the file");
    }
    study_.blocks.push_back(std::move(block));
  }

  void AddCondition(const std::string& name, std::vector<const toml::table*> levels, Block& block) {
    const Settings settings(std::move(levels), used_);
    v1::Script script = phrases_;
    script.set_block(block.name);
    script.set_condition(name);
    script.set_practice(block.practice);
    const Condition& added = block.conditions.emplace_back(Condition{
        name, settings.innermost().source().begin.line, TrialsOf(settings, std::move(script), questions_, study_)});
    for (const v1::Question& question : added.trials.front().script().questions()) asked_.insert(question.id());
    trials_ += block.repeats * static_cast<int>(added.trials.size());
    if (trials_ <= kMostTrials) return;
    RefuseAt(settings.innermost(), "with this a session has {} trials, over the limit of {}", trials_, kMostTrials);
  }

  void CheckOrder() const {
    if (study_.order != Order::kFixed && MovingBlocks(study_).size() < 2) {
      RefuseAt(*top_.get("order"),
               "this orders the blocks, and fewer than two can move; the order of conditions goes in their [[block]]");
    }
    if (study_.seed && !Shuffles(study_)) RefuseAt(*top_.get("seed"), "seed has no effect, since no order is shuffled");
    if (SquareRows(study_) > kMostSquareRows)
      RefuseAt(top_, "the Latin squares combine in over 10^9 ways; shuffle some");
    for (int index = 0; index < std::ssize(study_.blocks); ++index) {
      for (const Condition& condition : study_.blocks[index].conditions) {
        if (condition.trials.front().script().choices().empty() || FollowsSolo(study_, index, condition)) continue;
        toml::source_region where{};
        where.begin.line = condition.line;
        throw formats::LineError(
            where,
            fmt::format("\"{}\" takes its signature from the participant's solo, so in every order a solo of {} s "
                        "or more that is no practice must come first. Put a block of solos above it, with "
                        "keep_place = true if blocks change places",
                        condition.name, kShortestSoloS));
      }
    }
  }

  /// A setting that does nothing is likely to be a slip that would spoil the study unnoticed.
  void CheckAllIsUsed() const {
    const std::string keys = " " + std::string(kTrialKeys);
    for (const toml::table* table : tables_) {
      for (const auto& [key, value] : *table) {
        if (used_.contains(&value) || keys.find(fmt::format(" {} ", key.str())) == std::string::npos) continue;
        RefuseAt(value, "{} applies to none of the trials that it is set for; check their role, partner and signature",
                 key.str());
      }
    }
    for (const toml::table* table : Value::In(top_, "question").Tables("")) {
      const std::string id = Value::In(*table, "id").Label();
      if (!asked_.contains(id)) RefuseAt(*table, "this question is never asked; give a block questions = [\"{}\"]", id);
    }
  }

  const toml::table& top_;
  std::vector<const toml::table*> tables_;
  std::set<const toml::node*> used_;
  std::set<std::string> asked_;
  Questions questions_;
  v1::Script phrases_;
  int trials_ = 0;
  Study study_;
};

}  // namespace

std::string StudyText(std::string bytes, const std::string& file_name) {
  if (!formats::InCodePage(bytes)) return formats::DecodeText(std::move(bytes), file_name);
  size_t line = 1;
  for (size_t from = 0, end = 0; (end = bytes.find('\n', from)) != std::string::npos; from = end + 1, ++line) {
    if (formats::InCodePage(bytes.substr(from, end - from))) break;
  }
  Refuse("{}, line {}: this is not UTF-8, so participants might be shown the wrong letters; save the file as UTF-8",
         file_name, line);
}

Study ParseStudy(std::string bytes, const std::string& file_name) {
  Study study;
  formats::ReadToml(StudyText(std::move(bytes), file_name), file_name, "a study's file",
                    [&](const toml::table& top) { study = StudyReader(top).Take(); });
  return study;
}

}  // namespace mirrorlab::study
