#include "clients/cli/analysis/verify.h"

#include <spdlog/spdlog.h>

#include <iostream>
#include <nlohmann/json.hpp>
#include <vector>

#include "clients/cli/trial_options/filter_options.h"
#include "common/base/errors.h"
#include "common/collect/digest.h"
#include "common/trials/verify.h"

namespace mirrorlab::cli {
namespace {

std::string VerificationJson(const std::string& id, const trials::Verification& result) {
  nlohmann::ordered_json row;
  row["trial"] = id;
  row["passed"] = result.passed;
  row["boundaries"] = result.boundaries;
  row["largest_difference"] = nullptr;
  if (result.largest_difference) row["largest_difference"] = *result.largest_difference;
  row["detail"] = result.detail;
  return row.dump(-1, ' ', false, nlohmann::ordered_json::error_handler_t::replace);
}

std::string VerificationLine(const std::string& id, const trials::Verification& result) {
  std::string line = fmt::format("{}  {}  {}", id, result.passed ? "ok    " : "FAILED", result.detail);
  if (result.largest_difference) line += fmt::format("; largest difference {:.2g}", *result.largest_difference);
  return line;
}

}  // namespace

void VerifyTrials(const VerifyRequest& request) {
  store::Reader reader(request.db);
  const std::vector<std::string> ids = MatchingIds(reader, request.filter);
  if (ids.empty()) spdlog::warn("no trial of {} matches, so nothing was verified", request.db);
  collect::Digester digester(reader.connection());
  size_t failed = 0;
  if (request.json) std::cout << '[';
  for (const std::string& id : ids) {
    trials::Verification result = trials::Verify(reader, id);
    if (result.passed && digester.Altered(reader.KeyOf(id))) {
      result.passed = false;
      result.detail = "it has changed since it was collected";
    }
    failed += !result.passed;
    if (request.json) {
      std::cout << (id == ids.front() ? "\n" : ",\n") << VerificationJson(id, result);
    } else {
      std::cout << VerificationLine(id, result) << std::endl;
    }
  }
  if (request.json) std::cout << "\n]" << std::endl;
  if (failed > 0) Fail("{} of {} trials failed verification", failed, ids.size());
}

}  // namespace mirrorlab::cli
