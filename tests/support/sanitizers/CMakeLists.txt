# Under the thread sanitizer, every program that uses gRPC is linked with grpc_ordering.cc.
if(MIRRORLAB_SANITIZE STREQUAL "thread")
  add_library(grpc_ordering STATIC grpc_ordering.cc)
  target_link_libraries(mirrorlab_net INTERFACE $<LINK_LIBRARY:WHOLE_ARCHIVE,grpc_ordering>)
endif()
