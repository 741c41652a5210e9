mirrorlab_library(trials mirrorlab::analysis mirrorlab::store)
