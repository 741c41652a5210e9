find_package(ZLIB REQUIRED)
mirrorlab_library(plot mirrorlab::base)
target_link_libraries(mirrorlab_plot PRIVATE ZLIB::ZLIB PkgConfig::SODIUM)
target_compile_options(mirrorlab_plot PRIVATE -O1)
