mirrorlab_library(api mirrorlab::runtime mirrorlab::exchange mirrorlab::outputs mirrorlab::study)
