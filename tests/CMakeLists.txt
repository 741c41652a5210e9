find_package(GTest REQUIRED)
include(GoogleTest)

# mirrorlab_test(NAME dependencies...): the current folder as the program build/tests/bin/NAME_test.
# Its tests carry the CTest label NAME.
function(mirrorlab_test name)
  mirrorlab_sources(sources)
  add_executable(${name}_test ${sources})
  target_link_libraries(${name}_test PRIVATE mirrorlab::test_support GTest::gmock_main ${ARGN})
  target_compile_options(${name}_test PRIVATE -O0)
  mirrorlab_warnings(${name}_test)
  gtest_discover_tests(${name}_test DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 PROPERTIES LABELS ${name} TIMEOUT 400)
endfunction()

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
mirrorlab_subfolders()
