# What `cmake --install` installs, in the components server, station and libraries.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# mirrorlab_install_programs(COMPONENT programs...), each with the man page and the completion that it prints itself.
function(mirrorlab_install_programs component)
  install(TARGETS ${ARGN} COMPONENT ${component})
  if(NOT UNIX OR CMAKE_CROSSCOMPILING OR MIRRORLAB_SANITIZE)
    return()
  endif()
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/manuals)
  foreach(program ${ARGN})
    set(stem manuals/${program})
    add_custom_command(OUTPUT ${stem}.1.gz ${stem} DEPENDS ${program}
      COMMAND ${program} --man-page > ${stem}.1
      COMMAND gzip -9nf ${stem}.1
      COMMAND ${program} --bash-completion > ${stem})
    list(APPEND manuals ${stem}.1.gz)
    install(FILES ${PROJECT_BINARY_DIR}/${stem}.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT ${component})
    install(FILES ${PROJECT_BINARY_DIR}/${stem} DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
      COMPONENT ${component})
  endforeach()
  add_custom_target(mirrorlab_${component}_manuals ALL DEPENDS ${manuals})
endfunction()

if(TARGET mirrorlab-capture)
  mirrorlab_install_programs(station mirrorlab-capture mirrorlab-display)
endif()

if(TARGET mirrorlab-server)
  mirrorlab_install_programs(server mirrorlab-server mirrorlab)
  install(DIRECTORY proto DESTINATION ${CMAKE_INSTALL_DATADIR}/mirrorlab COMPONENT server
    FILES_MATCHING PATTERN *.proto)
  install(DIRECTORY docs/ DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/mirrorlab-server COMPONENT server
    PATTERN __pycache__ EXCLUDE)
endif()

if(TARGET mirrorlab_analysis)
  foreach(name base model analysis)
    set_target_properties(mirrorlab_${name} PROPERTIES EXPORT_NAME ${name})
    target_compile_features(mirrorlab_${name} INTERFACE cxx_std_20)
  endforeach()
endif()

# A project that builds the libraries inside itself links them in, and has no use for a copy in its own installation.
if(TARGET mirrorlab_analysis AND PROJECT_IS_TOP_LEVEL)
  set(headers ${CMAKE_INSTALL_INCLUDEDIR}/mirrorlab)
  set(package ${CMAKE_INSTALL_LIBDIR}/cmake/mirrorlab)
  install(TARGETS mirrorlab_base mirrorlab_model mirrorlab_analysis EXPORT mirrorlab-targets
    COMPONENT libraries INCLUDES DESTINATION ${headers})
  install(DIRECTORY common/base common/model common/analysis DESTINATION ${headers}/common COMPONENT libraries
    FILES_MATCHING PATTERN *.h)
  install(EXPORT mirrorlab-targets NAMESPACE mirrorlab:: DESTINATION ${package} COMPONENT libraries)
  write_basic_package_version_file(mirrorlab-config-version.cmake COMPATIBILITY SameMinorVersion)
  install(FILES deploy/cmake/mirrorlab-config.cmake ${PROJECT_BINARY_DIR}/mirrorlab-config-version.cmake
    DESTINATION ${package} COMPONENT libraries)
endif()
