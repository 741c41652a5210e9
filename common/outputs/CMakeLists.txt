mirrorlab_library(outputs mirrorlab::report mirrorlab::exchange)
target_compile_options(mirrorlab_outputs PRIVATE -O0)
