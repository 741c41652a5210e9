mirrorlab_library(load mirrorlab::net mirrorlab::wire)
