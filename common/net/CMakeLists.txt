mirrorlab_library(net mirrorlab::base mirrorlab::station_protocol)
pkg_check_modules(CRYPTO REQUIRED IMPORTED_TARGET GLOBAL libcrypto)
target_link_libraries(mirrorlab_net PRIVATE PkgConfig::CRYPTO)
