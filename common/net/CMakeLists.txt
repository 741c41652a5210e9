mirrorlab_library(net mirrorlab::base mirrorlab::station_protocol)
