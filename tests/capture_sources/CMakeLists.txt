mirrorlab_test(capture_sources mirrorlab::capture_sources mirrorlab::test_leap)
