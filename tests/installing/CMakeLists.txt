# Sanitized programs and libraries are not for installing.
if(NOT MIRRORLAB_SANITIZE)
  mirrorlab_test(installing)
  add_dependencies(installing_test mirrorlab_server_manuals mirrorlab_station_manuals)
endif()
