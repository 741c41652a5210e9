find_package(nlohmann_json REQUIRED)
mirrorlab_test(analysis mirrorlab::analysis nlohmann_json::nlohmann_json)
