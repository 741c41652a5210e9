#include "clients/capture/sources/leapc_library.h"

#include <fmt/format.h>

#include <cstdlib>
#include <filesystem>
#include <optional>
#include <vector>

#include "common/base/errors.h"
#include "common/base/platform.h"

namespace mirrorlab::capture {
namespace {

static_assert(sizeof(void*) == 8, "a 32-bit LeapC has other layouts, and on Windows another calling convention");

struct Installation {
  std::vector<std::string> names;
  std::vector<std::string> folders;
};

Installation UsualInstallation() {
#if defined(_WIN32)
  return {{"LeapC.dll"}, {"C:/Program Files/Ultraleap/LeapSDK/lib/x64", "C:/Program Files/Leap Motion/Core Services"}};
#elif defined(__APPLE__)
  return {{"libLeapC.dylib", "libLeapC.6.dylib", "libLeapC.5.dylib"},
          {"/Applications/Ultraleap Hand Tracking.app/Contents/LeapSDK/lib",
           "/Applications/Ultraleap Hand Tracking Service.app/Contents/LeapSDK/lib",
           "/Library/Application Support/Ultraleap/LeapSDK/lib"}};
#else
  return {{"libLeapC.so", "libLeapC.so.6", "libLeapC.so.5"},
          {"/usr/lib/ultraleap-hand-tracking-service", "/opt/ultraleap/LeapSDK/lib"}};
#endif
}

LeapCLibrary Bind(const SharedLibrary& library, const std::string& file) {
  const auto bind = [&]<typename Function>(Function*& function, const char* name) {
    function = reinterpret_cast<Function*>(library.Find(name));
    if (function == nullptr) Fail("{} is not a LeapC library: it lacks {}", file, name);
  };
  LeapCLibrary leap{.file = file};
  bind(leap.create_connection, "LeapCreateConnection");
  // Orion 3 has the same file name and another layout, from which we would read wrong numbers without noticing.
  if (library.Find("LeapCloseConnection") == nullptr) {
    Fail("{} is from Orion 3, whose frames we cannot read: install version 4 or later, or use --source leap-ws", file);
  }
  bind(leap.open_connection, "LeapOpenConnection");
  bind(leap.poll_connection, "LeapPollConnection");
  bind(leap.set_policy_flags, "LeapSetPolicyFlags");
  bind(leap.get_now_us, "LeapGetNow");
  bind(leap.close_connection, "LeapCloseConnection");
  bind(leap.destroy_connection, "LeapDestroyConnection");
  if (library.Find("LeapGetVersion") != nullptr) bind(leap.get_version, "LeapGetVersion");
  return leap;
}

LeapCLibrary LoadFile(const std::filesystem::path& file) {
  const std::string path = std::filesystem::absolute(file).string();
  std::optional<SharedLibrary> library;
  try {
    library.emplace(path);
  } catch (const std::runtime_error& error) {
    Fail("cannot load the LeapC library ({}): give --leap-library the one for this system", error.what());
  }
  return Bind(*library, path);
}

}  // namespace

LeapCLibrary LoadLeapC(const std::string& file_or_folder) {
  auto [names, folders] = UsualInstallation();
  std::error_code ignored;
  if (!file_or_folder.empty()) {
    if (!std::filesystem::is_directory(file_or_folder, ignored)) return LoadFile(file_or_folder);
    folders = {file_or_folder};
  } else if (const char* sdk = std::getenv("LEAPSDK_INSTALL_LOCATION"); sdk != nullptr && *sdk != '\0') {
    folders.insert(folders.begin(), {fmt::format("{}/lib", sdk), fmt::format("{}/lib/x64", sdk)});
  }
  for (const std::filesystem::path folder : folders) {
    for (const std::string& name : names) {
      if (std::filesystem::exists(folder / name, ignored)) return LoadFile(folder / name);
    }
  }
  if (file_or_folder.empty()) {
    folders.emplace_back("the system's library path");
    for (const std::string& name : names) {
      std::optional<SharedLibrary> library;
      try {
        library.emplace(name);
      } catch (const std::runtime_error&) {
        continue;
      }
      return Bind(*library, name);
    }
  }
  Fail(
      "no LeapC library found (looked for {} in {}): install Ultraleap's hand tracking software, name the library "
      "with --leap-library, or use --source leap-ws",
      fmt::join(names, ", "), fmt::join(folders, ", "));
}

}  // namespace mirrorlab::capture
