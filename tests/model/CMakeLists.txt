find_package(Boost REQUIRED)
mirrorlab_test(model mirrorlab::model Boost::headers)
