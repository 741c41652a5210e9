find_package(nlohmann_json REQUIRED)
mirrorlab_test(report mirrorlab::report nlohmann_json::nlohmann_json)
add_dependencies(report_test mirrorlab)
