mirrorlab_library(capture_feeds mirrorlab::capture_sources mirrorlab::formats)
target_link_libraries(mirrorlab_capture_feeds PRIVATE mirrorlab::toml)
