# build/tests/lib/libfaults.so, for LD_PRELOAD. clocks.cc and disk.cc say what it does.
mirrorlab_sources(sources)
add_library(faults MODULE ${sources})
target_include_directories(faults PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(faults PRIVATE ${CMAKE_DL_LIBS})
target_compile_options(faults PRIVATE -U_FORTIFY_SOURCE -fno-sanitize=all)
target_link_options(faults PRIVATE -fno-sanitize=all)
set_target_properties(faults PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/lib)
mirrorlab_warnings(faults)
