mirrorlab_library(runtime mirrorlab::session)
