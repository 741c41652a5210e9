find_package(spdlog REQUIRED)
find_package(ZLIB REQUIRED)
mirrorlab_library(station mirrorlab::net spdlog::spdlog ZLIB::ZLIB)
mirrorlab_subfolders()
