mirrorlab_library(cli_sessions mirrorlab::cli_remote mirrorlab::wire_stored mirrorlab::station mirrorlab::exchange
  mirrorlab::cli_players mirrorlab::cli_table_options mirrorlab::cli_trial_options)
target_compile_options(mirrorlab_cli_sessions PRIVATE -O0)
