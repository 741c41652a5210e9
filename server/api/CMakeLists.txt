mirrorlab_library(api mirrorlab::runtime mirrorlab::exchange mirrorlab::report mirrorlab::study)
