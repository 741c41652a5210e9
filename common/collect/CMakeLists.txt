mirrorlab_library(collect mirrorlab::store)
target_compile_options(mirrorlab_collect PRIVATE -O1)
