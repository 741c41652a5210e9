mirrorlab_library(link mirrorlab::station)
