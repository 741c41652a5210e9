#pragma once

namespace mirrorlab::server {

/// From now on each log line is a JSON object with `time` (UTC), `level` and `message`. Bytes that are not UTF-8
/// become U+FFFD.
void LogAsJson();

}  // namespace mirrorlab::server
