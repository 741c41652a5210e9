mirrorlab_subfolders()
mirrorlab_library(display mirrorlab::display_view mirrorlab::display_ahead mirrorlab::wire mirrorlab::capture)
target_compile_options(mirrorlab_display PRIVATE -O1)
mirrorlab_program(mirrorlab-display mirrorlab::display)
