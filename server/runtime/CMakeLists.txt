pkg_check_modules(PROMETHEUS REQUIRED IMPORTED_TARGET GLOBAL prometheus-cpp-core)
mirrorlab_library(runtime mirrorlab::session)
target_link_libraries(mirrorlab_runtime PRIVATE PkgConfig::PROMETHEUS)
