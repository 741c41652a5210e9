mirrorlab_test(display_view mirrorlab::display_view)
