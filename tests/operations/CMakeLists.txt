mirrorlab_test(operations mirrorlab::test_lab mirrorlab::collect)
