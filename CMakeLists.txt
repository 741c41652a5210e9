cmake_minimum_required(VERSION 3.25)
project(mirrorlab VERSION 0.1.0 LANGUAGES C CXX)

if(PROJECT_IS_TOP_LEVEL)
  set(usual_parts all)
else()
  set(usual_parts libraries)
endif()
set(MIRRORLAB_PARTS ${usual_parts} CACHE STRING "What to build: all, station, or libraries (model and analysis)")
option(MIRRORLAB_TESTS "Build the tests and benchmarks, where all parts are built" ${PROJECT_IS_TOP_LEVEL})
set(MIRRORLAB_SANITIZE "" CACHE STRING "A value for -fsanitize, such as address or thread")

include(deploy/cmake/targets.cmake)
include(deploy/cmake/parts.cmake)

if(NOT MIRRORLAB_PARTS STREQUAL "libraries")
  add_subdirectory(proto EXCLUDE_FROM_ALL)
endif()
mirrorlab_folders(common server clients)

include(deploy/cmake/install.cmake)
if(PROJECT_IS_TOP_LEVEL AND NOT MIRRORLAB_PARTS STREQUAL "libraries")
  include(deploy/cmake/debian.cmake)
endif()

if(MIRRORLAB_TESTS AND MIRRORLAB_PARTS STREQUAL "all")
  enable_testing()
  add_subdirectory(tests)
endif()
