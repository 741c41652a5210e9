mirrorlab_subfolders()
mirrorlab_library(capture mirrorlab::link mirrorlab::capture_feeds mirrorlab::program)
target_compile_options(mirrorlab_capture PRIVATE -O1)
mirrorlab_program(mirrorlab-capture mirrorlab::capture)
