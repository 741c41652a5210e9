# A project of your own that uses mirrorlab's libraries: installed ones, or with -DMIRRORLAB_URL=... fetched ones.
cmake_minimum_required(VERSION 3.25)
project(follow LANGUAGES CXX)

set(MIRRORLAB_URL "" CACHE STRING "A git URL of mirrorlab")
set(MIRRORLAB_TAG main CACHE STRING "Its branch, tag or commit")

if(MIRRORLAB_URL)
  include(FetchContent)
  FetchContent_Declare(mirrorlab GIT_REPOSITORY ${MIRRORLAB_URL} GIT_TAG ${MIRRORLAB_TAG})
  FetchContent_MakeAvailable(mirrorlab)
else()
  find_package(mirrorlab 0.1 REQUIRED)
endif()

add_executable(follow follow.cc)
target_link_libraries(follow PRIVATE mirrorlab::model mirrorlab::analysis)
