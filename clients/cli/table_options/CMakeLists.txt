mirrorlab_library(cli_table_options mirrorlab::formats mirrorlab::program)
target_compile_options(mirrorlab_cli_table_options PRIVATE -O1)
