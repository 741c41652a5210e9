mirrorlab_test(players mirrorlab::model)
