mirrorlab_library(cli_files mirrorlab::cli_table_options mirrorlab::exchange)
target_link_libraries(mirrorlab_cli_files PRIVATE nlohmann_json::nlohmann_json)
target_compile_options(mirrorlab_cli_files PRIVATE -O1)
