find_package(nlohmann_json REQUIRED)
mirrorlab_library(server_settings mirrorlab::program mirrorlab::formats)
target_link_libraries(mirrorlab_server_settings PRIVATE mirrorlab::toml nlohmann_json::nlohmann_json)
target_compile_options(mirrorlab_server_settings PRIVATE -O0)
