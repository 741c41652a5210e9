mirrorlab_subfolders()
mirrorlab_program(mirrorlab
  mirrorlab::program
  mirrorlab::cli_analysis
  mirrorlab::cli_files
  mirrorlab::cli_sessions
  mirrorlab::cli_simulation
)
