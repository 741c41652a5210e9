mirrorlab_test(studies_live mirrorlab::test_lab)
