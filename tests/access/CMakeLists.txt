mirrorlab_test(access mirrorlab::test_lab mirrorlab::api)
