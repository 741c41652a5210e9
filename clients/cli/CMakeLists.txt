mirrorlab_subfolders()
mirrorlab_program(mirrorlab
  mirrorlab::program
)
