find_package(nlohmann_json REQUIRED GLOBAL)
mirrorlab_test(experiments mirrorlab::experiments nlohmann_json::nlohmann_json)
add_dependencies(experiments_test mirrorlab)
