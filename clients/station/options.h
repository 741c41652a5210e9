#pragma once

#include <string>

namespace mirrorlab::station {

struct StationOptions {
  std::string server = "127.0.0.1:27551";
  std::string join_code;
  std::string spool_folder;  ///< Empty for the default.
  std::string markers_file;
  bool take_over = false;
  double connect_timeout_s = 10;
  std::string trust;  ///< As in a net::Invitation.
};

/// The folder given, or else mirrorlab/spool among the user's state.
std::string SpoolFolder(const StationOptions& options);

}  // namespace mirrorlab::station
