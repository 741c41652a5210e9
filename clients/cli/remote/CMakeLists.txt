find_package(nlohmann_json REQUIRED)
mirrorlab_library(cli_remote mirrorlab::program mirrorlab::net mirrorlab::formats mirrorlab::experimenter_protocol
  nlohmann_json::nlohmann_json)
target_compile_options(mirrorlab_cli_remote PRIVATE -O0)
