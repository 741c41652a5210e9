find_package(Eigen3 3.4 REQUIRED NO_MODULE)
pkg_check_modules(NLOPT REQUIRED IMPORTED_TARGET GLOBAL nlopt)
mirrorlab_library(experiments mirrorlab::exchange mirrorlab::report mirrorlab::store mirrorlab::trials)
target_link_libraries(mirrorlab_experiments PRIVATE Eigen3::Eigen PkgConfig::NLOPT mirrorlab::toml Threads::Threads)
# The time goes to the model, the analysis and SQLite.
target_compile_options(mirrorlab_experiments PRIVATE -O1)
