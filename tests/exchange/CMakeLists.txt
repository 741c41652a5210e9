mirrorlab_test(exchange mirrorlab::exchange)
