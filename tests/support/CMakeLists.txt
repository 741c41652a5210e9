mirrorlab_library(test_support mirrorlab::base GTest::gmock Threads::Threads)
target_compile_definitions(mirrorlab_test_support PRIVATE
  MIRRORLAB_SOURCE_DIR="${PROJECT_SOURCE_DIR}" MIRRORLAB_BINARY_DIR="${PROJECT_BINARY_DIR}")
target_compile_options(mirrorlab_test_support PRIVATE -O1)
mirrorlab_subfolders()
