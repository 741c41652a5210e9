#include "clients/cli/studies/printing.h"

#include <fmt/format.h>

#include "common/base/units.h"

namespace mirrorlab::cli {

Json JsonOf(const v1::StudyPlan& plan) {
  Json blocks = Json::array();
  for (const v1::StudyBlock& block : plan.blocks()) {
    Json conditions = Json::array();
    for (const v1::StudyCondition& condition : block.conditions()) conditions.push_back(condition.name());
    blocks.push_back({{"name", block.name()},
                      {"trials", block.trials()},
                      {"practice", block.practice()},
                      {"order", block.order()},
                      {"conditions", conditions},
                      {"questions", block.questions()}});
  }
  return {{"name", plan.name()},
          {"participants", plan.participants()},
          {"trials", plan.trials()},
          {"length_s", ToSeconds(plan.length_ns())},
          {"asks_consent", plan.asks_consent()},
          {"order", plan.order()},
          {"square_rows", plan.square_rows()},
          {"signatures", plan.signatures()},
          {"blocks", blocks}};
}

Json JsonOf(const v1::StudySummary& study) {
  return {{"id", study.id()},
          {"name", study.name()},
          {"lab", study.lab_name()},
          {"version", study.version()},
          {"sessions", study.sessions()},
          {"created_at", study.created_at()},
          {"plan", JsonOf(study.plan())}};
}

void PrintPlan(const v1::StudyPlan& plan) {
  if (!plan.description().empty()) fmt::print("{}\n", plan.description());
  fmt::print("Participants in a session: {}\nTrials for each: {}, which take {:.1f} minutes with their rests\n",
             plan.participants(), plan.trials(), ToSeconds(plan.length_ns()) / 60);
  fmt::print("Consent: {}\nOrder of the blocks: {}\n", plan.asks_consent() ? "asked on the display" : "not asked",
             plan.order());
  if (plan.square_rows() > 0) fmt::print("Balanced after every {} sessions\n", plan.square_rows());
  std::vector<Row> rows = {{"BLOCK", "TRIALS", "ORDER", "QUESTIONS", "CONDITION", "PLAYED"}};
  for (const v1::StudyBlock& block : plan.blocks()) {
    Row row = {block.name() + (block.practice() ? " (practice)" : ""), std::to_string(block.trials()),
               block.conditions_size() > 1 ? block.order() : "", fmt::format("{}", fmt::join(block.questions(), " "))};
    for (const v1::StudyCondition& condition : block.conditions()) {
      row.insert(row.end(), {condition.name(), condition.summary()});
      rows.push_back(std::exchange(row, Row(4)));
    }
  }
  fmt::print("\n");
  PrintColumns(rows, "It has no blocks.");
}

void PrintStudies(const v1::ListStudiesResponse& listed, bool json) {
  Json objects = Json::array();
  std::vector<Row> rows = {{"NAME", "VERSION", "OWNER", "SEATS", "SESSIONS", "CREATED (UTC)", "STUDY"}};
  for (const v1::StudySummary& study : listed.studies()) {
    objects.push_back(JsonOf(study));
    rows.push_back({study.name(), std::to_string(study.version()), study.lab_id().empty() ? "admin" : study.lab_name(),
                    std::to_string(study.plan().participants()), std::to_string(study.sessions()),
                    ShortTime(study.created_at()), study.id()});
  }
  json ? PrintJson(objects) : PrintColumns(rows, "No studies. `mirrorlab study load FILE` adds one.");
}

void PrintProgress(const v1::GetStudyProgressResponse& progress, bool json) {
  Json objects = Json::array();
  std::vector<Row> rows = {{"LAB", "SESSIONS", "COMPLETE", "OPEN", "PARTICIPANTS", "TRIALS", "LAST SESSION (UTC)"}};
  for (const v1::LabProgress& lab : progress.labs()) {
    const std::string name = lab.lab_id().empty() ? "admin" : lab.lab_name();
    objects.push_back({{"lab", name},
                       {"sessions", lab.sessions()},
                       {"sessions_complete", lab.sessions_complete()},
                       {"sessions_open", lab.sessions_open()},
                       {"participants", lab.participants()},
                       {"trials_planned", lab.trials_planned()},
                       {"trials_complete", lab.trials_complete()},
                       {"last_session_at", lab.last_session_at()}});
    rows.push_back({name, std::to_string(lab.sessions()), std::to_string(lab.sessions_complete()),
                    std::to_string(lab.sessions_open()), std::to_string(lab.participants()),
                    fmt::format("{} of {}", lab.trials_complete(), lab.trials_planned()),
                    ShortTime(lab.last_session_at())});
  }
  json ? PrintJson(objects) : PrintColumns(rows, "No sessions yet. `mirrorlab study start` begins one.");
}

}  // namespace mirrorlab::cli
