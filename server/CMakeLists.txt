mirrorlab_subfolders()
mirrorlab_library(server mirrorlab::grpc_front)
mirrorlab_program(mirrorlab-server mirrorlab::server mirrorlab::program)
