pkg_check_modules(SQLITE REQUIRED IMPORTED_TARGET GLOBAL sqlite3)
mirrorlab_library(store mirrorlab::base mirrorlab::model)
target_link_libraries(mirrorlab_store PRIVATE PkgConfig::SQLITE)

# The numbered SQL files are the schema, compiled in as a list of strings.
file(GLOB migrations CONFIGURE_DEPENDS migrations/*.sql)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${migrations})
set(literals "")
foreach(migration ${migrations})
  file(READ ${migration} sql)
  string(APPEND literals "R\"sql(${sql})sql\",\n")
endforeach()
file(CONFIGURE OUTPUT migrations.inc CONTENT "@literals@" @ONLY)
target_include_directories(mirrorlab_store PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
