mirrorlab_library(trials mirrorlab::analysis $<TARGET_NAME_IF_EXISTS:mirrorlab::store>)
