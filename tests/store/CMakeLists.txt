mirrorlab_test(store mirrorlab::store)
