mirrorlab_program(echo_server mirrorlab::net mirrorlab::wire mirrorlab::experimenter_protocol)
