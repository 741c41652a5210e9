mirrorlab_subfolders()
mirrorlab_library(cli_operations mirrorlab::cli_remote mirrorlab::collect mirrorlab::load mirrorlab::operations_protocol)
target_compile_options(mirrorlab_cli_operations PRIVATE -O0)
