#pragma once

#include <vector>

#include "server/api/dispatch.h"

namespace mirrorlab::server {

/// Who may call a method at all. Its handler asks access.h about the things that the request names.
enum class Rule {
  kRead,           ///< Any token.
  kWrite,          ///< Any but an analyst's.
  kCreateSession,  ///< As kWrite, within the lab's limit on new sessions.
  kAdmin,
};

struct RuledMethod {
  const Method* method;
  Rule rule;
  Reply (*handle)(const Call&, const google::protobuf::Message&);
};

const std::vector<RuledMethod>& RuledMethods();

}  // namespace mirrorlab::server
