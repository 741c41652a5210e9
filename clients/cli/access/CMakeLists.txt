mirrorlab_library(cli_access mirrorlab::cli_remote mirrorlab::store)
target_compile_options(mirrorlab_cli_access PRIVATE -O0)
