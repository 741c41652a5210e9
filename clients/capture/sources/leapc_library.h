#pragma once

#include <cstdint>
#include <string>

namespace mirrorlab::capture {

/// The functions that we use of the lab's own LeapC, 4.0 or later. Its header may not be redistributed, so they are
/// declared here. Results are codes, of which 0 is success.
struct LeapCLibrary {
  using Connection = void*;
  uint32_t (*create_connection)(const void* config, Connection* connection) = nullptr;
  uint32_t (*open_connection)(Connection) = nullptr;
  uint32_t (*poll_connection)(Connection, uint32_t timeout_ms, void* message) = nullptr;
  uint32_t (*set_policy_flags)(Connection, uint64_t set, uint64_t clear) = nullptr;
  int64_t (*get_now_us)() = nullptr;
  void (*close_connection)(Connection) = nullptr;
  void (*destroy_connection)(Connection) = nullptr;
  uint32_t (*get_version)(Connection, uint32_t part, int32_t* major_minor_patch) = nullptr;  ///< Null before 5.2.
  std::string file;
};

/// Loads the given file, or the library in the given folder, or if that is empty the one in the usual places.
/// @throws std::runtime_error with the places tried.
LeapCLibrary LoadLeapC(const std::string& file_or_folder);

}  // namespace mirrorlab::capture
