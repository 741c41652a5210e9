mirrorlab_test(station mirrorlab::link mirrorlab::capture_feeds)
