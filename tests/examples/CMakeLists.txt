mirrorlab_test(examples mirrorlab::test_lab)
