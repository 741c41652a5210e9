# The console's tests are TypeScript, and lie beside its npm packages in clients/console/tests.
set(console ${PROJECT_SOURCE_DIR}/clients/console)
file(GLOB playwright CONFIGURE_DEPENDS ${console}/node_modules/playwright-core/package.json)
if(NOT playwright)
  add_test(NAME Console COMMAND ${CMAKE_COMMAND} -E echo "Skipped: run deploy/install-node-packages all")
  set_tests_properties(Console PROPERTIES LABELS console SKIP_REGULAR_EXPRESSION Skipped)
  return()
endif()

find_program(NODE node REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS ${console}/tests/*.ts)
file(GLOB tests CONFIGURE_DEPENDS ${console}/tests/*.test.ts)
foreach(test ${tests})
  cmake_path(GET test STEM name)
  add_custom_command(OUTPUT ${name}.cjs DEPENDS ${sources}
    COMMAND ${console}/node_modules/.bin/esbuild ${test} --bundle --platform=node --target=node18 --packages=external
            --sourcemap=inline --log-level=warning --outfile=${name}.cjs)
  list(APPEND bundles ${name}.cjs)
  add_test(NAME Console.${name} COMMAND ${NODE} --enable-source-maps ${name}.cjs)
  set_tests_properties(Console.${name} PROPERTIES LABELS console TIMEOUT 400
    ENVIRONMENT "NODE_PATH=${console}/node_modules;MIRRORLAB_PROGRAMS=${PROJECT_BINARY_DIR}/bin")
endforeach()
add_custom_target(console_test ALL DEPENDS ${bundles})
add_dependencies(console_test mirrorlab mirrorlab-server mirrorlab-capture mirrorlab-display)
