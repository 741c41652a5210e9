find_package(CLI11 REQUIRED GLOBAL)
find_package(spdlog REQUIRED GLOBAL)
mirrorlab_library(program mirrorlab::base CLI11::CLI11 spdlog::spdlog)
target_compile_options(mirrorlab_program PRIVATE -O1)
