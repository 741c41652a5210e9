find_package(nlohmann_json REQUIRED)
mirrorlab_library(cli_sessions mirrorlab::program mirrorlab::wire_stored mirrorlab::station mirrorlab::exchange
  mirrorlab::cli_players mirrorlab::cli_table_options mirrorlab::cli_trial_options nlohmann_json::nlohmann_json)
target_compile_options(mirrorlab_cli_sessions PRIVATE -O0)
