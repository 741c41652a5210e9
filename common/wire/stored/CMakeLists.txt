mirrorlab_library(wire_stored mirrorlab::wire mirrorlab::store mirrorlab::experimenter_protocol)
