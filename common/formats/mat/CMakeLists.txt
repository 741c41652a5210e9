pkg_check_modules(MATIO REQUIRED IMPORTED_TARGET GLOBAL matio)
find_package(ZLIB REQUIRED GLOBAL)
mirrorlab_library(mat mirrorlab::formats)
target_link_libraries(mirrorlab_mat PRIVATE PkgConfig::MATIO ZLIB::ZLIB)
