mirrorlab_subfolders()
mirrorlab_library(server mirrorlab::console mirrorlab::grpc_front)
mirrorlab_program(mirrorlab-server mirrorlab::server mirrorlab::server_settings)
