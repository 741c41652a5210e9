# Read by find_package(mirrorlab). It gives mirrorlab::model and mirrorlab::analysis.

include(CMakeFindDependencyMacro)
find_dependency(fmt)
find_dependency(PkgConfig)
pkg_check_modules(SODIUM QUIET IMPORTED_TARGET libsodium)
if(NOT SODIUM_FOUND)
  set(mirrorlab_FOUND FALSE)
  set(mirrorlab_NOT_FOUND_MESSAGE "mirrorlab needs libsodium, which pkg-config did not find.")
  return()
endif()

include(${CMAKE_CURRENT_LIST_DIR}/mirrorlab-targets.cmake)
