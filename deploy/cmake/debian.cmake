# The Debian packages that `./run package` makes. Each is a component of install.cmake and one of Debian's own files.

set(MIRRORLAB_MAINTAINER "Unnamed packager <packager@example.invalid>" CACHE STRING "The packages' Maintainer field")
set(MIRRORLAB_COPYRIGHT_FILE ${PROJECT_SOURCE_DIR}/deploy/debian/copyright CACHE FILEPATH "The packages' copyright file")

set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR}/packages)
set(CPACK_PACKAGE_CONTACT ${MIRRORLAB_MAINTAINER})
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
  OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)

# mirrorlab_debian_package(COMPONENT description): the package mirrorlab-COMPONENT.
macro(mirrorlab_debian_package component description)
  string(TOUPPER ${component} upper)
  list(APPEND CPACK_COMPONENTS_ALL ${component} ${component}_debian)
  set(CPACK_COMPONENT_${upper}_GROUP ${component}_package)
  set(CPACK_COMPONENT_${upper}_DEBIAN_GROUP ${component}_package)
  set(CPACK_DEBIAN_${upper}_PACKAGE_PACKAGE_NAME mirrorlab-${component})
  set(CPACK_DEBIAN_${upper}_PACKAGE_DESCRIPTION "${description}")
  install(FILES ${MIRRORLAB_COPYRIGHT_FILE} DESTINATION share/doc/mirrorlab-${component} RENAME copyright
    COMPONENT ${component}_debian EXCLUDE_FROM_ALL)
endmacro()

mirrorlab_debian_package(station "capture and display clients for mirror-game experiments
A participant's station: the capture client streams a hand's movement to a
mirrorlab server, and the display client shows the game.")
set(CPACK_DEBIAN_STATION_PACKAGE_PACKAGE_DEPENDS fonts-dejavu-core)
set(CPACK_DEBIAN_STATION_PACKAGE_PACKAGE_RECOMMENDS ca-certificates)
set(CPACK_DEBIAN_STATION_PACKAGE_PACKAGE_SUGGESTS fonts-noto-cjk)

if(TARGET mirrorlab-server)
  mirrorlab_debian_package(server "server and command line for mirror-game experiments
The server hosts sessions between people and virtual players and stores every
trial. The mirrorlab command runs, simulates, analyses and exports them.")
  set(CPACK_DEBIAN_SERVER_PACKAGE_PACKAGE_DEPENDS adduser)
  set(CPACK_DEBIAN_SERVER_PACKAGE_PACKAGE_RECOMMENDS ca-certificates)
  set(CPACK_DEBIAN_SERVER_PACKAGE_PACKAGE_SUGGESTS "mirrorlab-station, sqlite3")
  foreach(file conffiles postinst prerm postrm)
    list(APPEND CPACK_DEBIAN_SERVER_PACKAGE_PACKAGE_CONTROL_EXTRA ${PROJECT_SOURCE_DIR}/deploy/debian/${file})
  endforeach()
  # These have fixed places, whatever the prefix, so a plain `cmake --install` leaves them out.
  install(FILES deploy/debian/server.toml DESTINATION /etc/mirrorlab COMPONENT server_debian EXCLUDE_FROM_ALL)
  install(FILES deploy/debian/mirrorlab-server.service DESTINATION /lib/systemd/system
    COMPONENT server_debian EXCLUDE_FROM_ALL)
endif()

include(CPack)
