find_package(Boost REQUIRED)
mirrorlab_library(test_proxy Threads::Threads)
target_link_libraries(mirrorlab_test_proxy PRIVATE Boost::headers)
target_compile_options(mirrorlab_test_proxy PRIVATE -O1)
