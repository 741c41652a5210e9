# Compiler settings, and the functions that make a folder into a target.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

# Parsing the headers of gRPC, Boost and CLI11 is most of the build, so a folder's files are compiled together.
# Names in anonymous namespaces must therefore differ within a folder.
set(CMAKE_UNITY_BUILD ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

if(NOT CMAKE_BUILD_TYPE)
  add_compile_options(-O2)
  add_compile_definitions(NDEBUG)
endif()
add_link_options(LINKER:--as-needed)
if(MIRRORLAB_SANITIZE)
  add_compile_options(-fsanitize=${MIRRORLAB_SANITIZE} -O1 -g1 -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${MIRRORLAB_SANITIZE})
endif()

find_program(CCACHE ccache)
if(CCACHE)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE})
endif()
find_program(MOLD mold)
if(MOLD)
  add_link_options(-fuse-ld=mold)
endif()

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)

# The current folder's sources, less its main.cc.
function(mirrorlab_sources result)
  file(GLOB sources CONFIGURE_DEPENDS *.cc)
  list(FILTER sources EXCLUDE REGEX "/main\\.cc$")
  set(${result} ${sources} PARENT_SCOPE)
endfunction()

function(mirrorlab_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wno-missing-field-initializers)
  if(PROJECT_IS_TOP_LEVEL AND NOT MIRRORLAB_SANITIZE)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
endfunction()

# mirrorlab_library(NAME dependencies...): the current folder as the library mirrorlab::NAME.
function(mirrorlab_library name)
  mirrorlab_sources(sources)
  add_library(mirrorlab_${name} STATIC ${sources})
  add_library(mirrorlab::${name} ALIAS mirrorlab_${name})
  target_include_directories(mirrorlab_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_link_libraries(mirrorlab_${name} PUBLIC ${ARGN})
  mirrorlab_warnings(mirrorlab_${name})
endfunction()

# mirrorlab_program(NAME dependencies...): the current folder's main.cc as a program.
function(mirrorlab_program name)
  add_executable(${name} main.cc)
  target_link_libraries(${name} PRIVATE ${ARGN})
  target_compile_options(${name} PRIVATE -O1)
  mirrorlab_warnings(${name})
endfunction()

# Adds those of the named folders that MIRRORLAB_PARTS needs; see parts.cmake.
function(mirrorlab_folders)
  foreach(folder ${ARGN})
    cmake_path(ABSOLUTE_PATH folder)
    if(MIRRORLAB_PARTS STREQUAL "all" OR folder IN_LIST mirrorlab_needed_folders)
      add_subdirectory(${folder})
    endif()
  endforeach()
endfunction()

# The same for every folder below the current one that has a CMakeLists.txt.
function(mirrorlab_subfolders)
  file(GLOB folders CONFIGURE_DEPENDS */CMakeLists.txt)
  list(TRANSFORM folders REPLACE "/CMakeLists\\.txt$" "")
  mirrorlab_folders(${folders})
endfunction()
