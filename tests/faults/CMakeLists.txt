mirrorlab_test(faults mirrorlab::test_lab mirrorlab::station)
