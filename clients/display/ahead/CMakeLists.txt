mirrorlab_library(display_ahead mirrorlab::model)
