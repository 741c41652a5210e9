mirrorlab_test(end_to_end mirrorlab::test_lab mirrorlab::test_leap)
