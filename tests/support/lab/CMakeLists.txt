find_package(nlohmann_json REQUIRED)
mirrorlab_library(test_lab mirrorlab::test_support mirrorlab::test_proxy mirrorlab::store nlohmann_json::nlohmann_json)
target_compile_options(mirrorlab_test_lab PRIVATE -O0)
add_dependencies(mirrorlab_test_lab mirrorlab mirrorlab-server mirrorlab-capture mirrorlab-display faults stand_in_leapc)
