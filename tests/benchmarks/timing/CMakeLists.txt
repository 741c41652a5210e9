mirrorlab_program(timing_benchmark mirrorlab::test_lab)
