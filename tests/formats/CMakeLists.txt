mirrorlab_test(formats mirrorlab::formats mirrorlab::mat PkgConfig::MATIO ZLIB::ZLIB)
