find_package(nlohmann_json REQUIRED)
mirrorlab_library(cli_analysis mirrorlab::outputs mirrorlab::wire_stored mirrorlab::cli_remote mirrorlab::cli_table_options
  mirrorlab::cli_trial_options)
target_link_libraries(mirrorlab_cli_analysis PRIVATE mirrorlab::collect nlohmann_json::nlohmann_json)
target_compile_options(mirrorlab_cli_analysis PRIVATE -O0)
