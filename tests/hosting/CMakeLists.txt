mirrorlab_test(hosting mirrorlab::runtime)
