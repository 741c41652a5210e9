mirrorlab_library(wire mirrorlab::model mirrorlab::station_protocol)
mirrorlab_subfolders()
