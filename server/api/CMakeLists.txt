mirrorlab_library(api mirrorlab::runtime mirrorlab::exchange mirrorlab::outputs mirrorlab::study mirrorlab::collect
  mirrorlab::operations_protocol)
