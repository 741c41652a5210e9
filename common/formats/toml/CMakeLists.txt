pkg_check_modules(TOMLPLUSPLUS REQUIRED IMPORTED_TARGET GLOBAL tomlplusplus)
mirrorlab_library(toml mirrorlab::formats PkgConfig::TOMLPLUSPLUS)
target_compile_options(mirrorlab_toml PRIVATE -O1)
