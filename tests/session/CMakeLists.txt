mirrorlab_test(session mirrorlab::session)
target_compile_options(session_test PRIVATE -O1)
