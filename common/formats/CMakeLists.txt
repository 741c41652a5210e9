mirrorlab_library(formats mirrorlab::base)
mirrorlab_subfolders()
