mirrorlab_test(display_ahead mirrorlab::display_ahead)
