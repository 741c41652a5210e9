mirrorlab_subfolders()
