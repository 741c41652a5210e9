mirrorlab_test(groups mirrorlab::test_lab)
