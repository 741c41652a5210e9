cmake_minimum_required(VERSION 3.25)
project(mirrorlab VERSION 0.1.0 LANGUAGES C CXX)

option(MIRRORLAB_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
set(MIRRORLAB_SANITIZE "" CACHE STRING "A value for -fsanitize, such as address or thread")

include(deploy/cmake/targets.cmake)

add_subdirectory(proto)
add_subdirectory(common)
add_subdirectory(server)
add_subdirectory(clients)
if(MIRRORLAB_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
