mirrorlab_test(net mirrorlab::net)
