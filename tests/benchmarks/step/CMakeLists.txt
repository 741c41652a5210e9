mirrorlab_program(step_benchmark mirrorlab::experiments)
