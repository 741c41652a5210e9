mirrorlab_program(analysis_benchmark mirrorlab::analysis)
