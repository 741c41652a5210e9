find_package(spdlog REQUIRED)
mirrorlab_library(session mirrorlab::wire_stored mirrorlab::net mirrorlab::trials mirrorlab::analysis spdlog::spdlog)
