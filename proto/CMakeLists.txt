find_package(Protobuf REQUIRED GLOBAL)
pkg_check_modules(GRPC REQUIRED IMPORTED_TARGET GLOBAL grpc++)
find_program(GRPC_CPP_PLUGIN grpc_cpp_plugin REQUIRED)

# mirrorlab_protocol(NAME files...): the code for mirrorlab/v1/FILE.proto. A *_service file gets gRPC code too.
function(mirrorlab_protocol name)
  foreach(file ${ARGN})
    set(stem mirrorlab/v1/${file})
    set(outputs ${stem}.pb.cc ${stem}.pb.h)
    set(plugin "")
    if(file MATCHES "_service$")
      list(APPEND outputs ${stem}.grpc.pb.cc ${stem}.grpc.pb.h)
      set(plugin --grpc_out=. --plugin=protoc-gen-grpc=${GRPC_CPP_PLUGIN})
    endif()
    add_custom_command(OUTPUT ${outputs} DEPENDS ${stem}.proto
      COMMAND protobuf::protoc -I ${CMAKE_CURRENT_SOURCE_DIR} --cpp_out=. ${plugin}
              ${CMAKE_CURRENT_SOURCE_DIR}/${stem}.proto)
    list(APPEND sources ${outputs})
  endforeach()
  add_library(mirrorlab_${name} STATIC ${sources})
  add_library(mirrorlab::${name} ALIAS mirrorlab_${name})
  target_include_directories(mirrorlab_${name} SYSTEM PUBLIC ${CMAKE_CURRENT_BINARY_DIR})
  target_link_libraries(mirrorlab_${name} PUBLIC protobuf::libprotobuf PkgConfig::GRPC Threads::Threads)
  target_compile_options(mirrorlab_${name} PRIVATE -O1)
  # Generated message files reuse static names, so only the gRPC files are compiled together.
  list(FILTER sources EXCLUDE REGEX "\\.grpc\\.")
  set_source_files_properties(${sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()

mirrorlab_protocol(station_protocol game station_service station_files)
mirrorlab_protocol(experimenter_protocol
  analysis_service lab_service session_service study_service signature_service trial_service)
target_link_libraries(mirrorlab_experimenter_protocol PUBLIC mirrorlab::station_protocol)
mirrorlab_protocol(operations_protocol operations_service)
target_link_libraries(mirrorlab_operations_protocol PUBLIC mirrorlab::experimenter_protocol)
