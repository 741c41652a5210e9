mirrorlab_test(study mirrorlab::study)
