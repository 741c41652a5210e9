mirrorlab_program(capture_benchmark mirrorlab::test_lab mirrorlab::test_leap)
