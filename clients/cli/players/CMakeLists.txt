mirrorlab_library(cli_players mirrorlab::model mirrorlab::program)
target_compile_options(mirrorlab_cli_players PRIVATE -O1)
