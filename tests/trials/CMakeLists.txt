mirrorlab_test(trials mirrorlab::trials)
