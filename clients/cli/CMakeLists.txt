mirrorlab_subfolders()
mirrorlab_program(mirrorlab
  mirrorlab::program
  mirrorlab::cli_files
)
