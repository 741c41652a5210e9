find_library(GRPC_REFLECTION grpc++_reflection REQUIRED)
mirrorlab_library(grpc_front mirrorlab::api ${GRPC_REFLECTION})
target_compile_options(mirrorlab_grpc_front PRIVATE -O1)
