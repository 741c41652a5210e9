find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(Boost 1.74 REQUIRED)
mirrorlab_library(model mirrorlab::base)
target_link_libraries(mirrorlab_model PRIVATE $<BUILD_INTERFACE:Eigen3::Eigen> $<BUILD_INTERFACE:Boost::headers>)
# The fast path's vectors never cross a call, since everything that takes one is inlined: hence -Wno-psabi.
target_compile_options(mirrorlab_model PRIVATE -ffp-contract=fast -Wno-psabi)
