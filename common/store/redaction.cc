#include "common/store/redaction.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

namespace mirrorlab::store {
namespace {

struct LabelColumn {
  const char* table;
  const char* column;
  const char* of_lab;  ///< Which rows are lab ?1's.
  bool name_only = false;
};

constexpr const char* kOwnRow = "lab_id = ?1";
constexpr const char* kOwnTrial = "trial IN (SELECT key FROM trials WHERE lab_id = ?1)";
constexpr LabelColumn kLabelColumns[] = {
    {"trials", "dyad", kOwnRow, true},
    {"trials", "experiment", kOwnRow, true},
    {"trials", "reason", kOwnRow},
    {"trials", "block", kOwnRow},
    {"trials", "condition", kOwnRow},
    {"seat_rows", "instructions", kOwnTrial},
    {"seat_rows", "signature_name", kOwnTrial},
    {"event_rows", "detail", kOwnTrial},
    {"analysis_rows", "reason", kOwnTrial},
    {"analysis_rows", "options_json", kOwnTrial},
    {"signatures", "name", kOwnRow},
    {"sessions", "consent_text", "id IN (SELECT session_id FROM trials WHERE lab_id = ?1)"},
    {"clients", "device", "session_id IN (SELECT session_id FROM trials WHERE lab_id = ?1)"},
    {"study_versions", "text", "study_id IN (SELECT id FROM studies WHERE lab_id = ?1)"},
    {"tokens", "label", kOwnRow},
    {"audit", "subject", kOwnRow},
};

bool SameWord(unsigned char first, unsigned char second) {
  const auto letter = [](unsigned char byte) { return std::isalpha(byte) != 0 || byte >= 0x80; };
  if (std::isdigit(first) != 0 && std::isdigit(second) != 0) return true;
  return letter(first) && letter(second) && !(std::islower(first) != 0 && std::isupper(second) != 0);
}

bool IsWordAt(const std::string& text, size_t at, const std::string& word) {
  const size_t end = at + word.size();
  return text.compare(at, word.size(), word) == 0 && (at == 0 || !SameWord(text[at - 1], text[at])) &&
         (end == text.size() || !SameWord(text[end - 1], text[end]));
}

}  // namespace

std::string Redacted(std::string text, const Redaction& redaction, const std::vector<std::string>& others) {
  const std::string& pseudonym = redaction.pseudonym;
  for (size_t at = text.find(pseudonym); at != std::string::npos; at = text.find(pseudonym, at + 1)) {
    const auto covers = [&](const std::string& other) {
      const size_t within = other.find(pseudonym);
      return within <= at && IsWordAt(text, at - within, other);
    };
    if (!IsWordAt(text, at, pseudonym) || std::ranges::any_of(others, covers)) continue;
    text.replace(at, pseudonym.size(), redaction.stand_in);
    at += redaction.stand_in.size() - 1;
  }
  return text;
}

void Redact(Connection& db, const Redaction& redaction) {
  const auto texts = [&](const std::string& sql) {
    std::vector<std::string> found;
    for (Query row = db.Select(sql, redaction.lab_id, redaction.pseudonym); row.Next();) found.push_back(row.Text(0));
    return found;
  };
  const std::vector<std::string> others =
      texts(fmt::format("SELECT * FROM (SELECT participant FROM seat_rows WHERE {} UNION SELECT participant FROM "
                        "signatures WHERE {}) WHERE instr(participant, ?2) AND participant != ?2",
                        kOwnTrial, kOwnRow));
  const bool distinctive =
      redaction.pseudonym.size() >= 3 && redaction.pseudonym.find_first_not_of("0123456789") != std::string::npos;
  for (const auto& [table, column, of_lab, name_only] : kLabelColumns) {
    if (!distinctive && !name_only) continue;
    for (const std::string& text :
         texts(fmt::format("SELECT DISTINCT {0} FROM {1} WHERE {2} AND instr({0}, ?2)", column, table, of_lab))) {
      db.Run(fmt::format("UPDATE {1} SET {0} = ?3 WHERE {2} AND {0} = ?2", column, table, of_lab), redaction.lab_id,
             text, Redacted(text, redaction, others));
    }
  }
}

}  // namespace mirrorlab::store
