mirrorlab_library(study mirrorlab::wire mirrorlab::experimenter_protocol)
target_link_libraries(mirrorlab_study PRIVATE mirrorlab::toml)
target_compile_options(mirrorlab_study PRIVATE -O1)
