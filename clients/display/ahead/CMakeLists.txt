find_package(Eigen3 3.4 REQUIRED NO_MODULE)
mirrorlab_library(display_ahead mirrorlab::model)
target_link_libraries(mirrorlab_display_ahead PRIVATE Eigen3::Eigen)
