find_package(Boost REQUIRED)
find_package(spdlog REQUIRED)
pkg_check_modules(SIMDJSON REQUIRED IMPORTED_TARGET simdjson)
find_library(WSLAY wslay REQUIRED)
mirrorlab_library(capture_sources mirrorlab::base)
target_link_libraries(mirrorlab_capture_sources
  PRIVATE Boost::headers PkgConfig::SIMDJSON spdlog::spdlog Threads::Threads ${WSLAY})
