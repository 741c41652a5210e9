# Tests of the faults in tests/support, on which the end-to-end tests rest.
mirrorlab_test(test_tools mirrorlab::test_proxy)
add_dependencies(test_tools_test faults)
