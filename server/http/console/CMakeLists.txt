pkg_check_modules(ZIP REQUIRED IMPORTED_TARGET GLOBAL libzip)
mirrorlab_library(console mirrorlab::http mirrorlab::api)
target_link_libraries(mirrorlab_console PRIVATE PkgConfig::ZIP)
target_compile_options(mirrorlab_console PRIVATE -O1)

# The page is bundled if `npm ci` has been run in its folder. Otherwise a page that says so stands in.
set(page ${PROJECT_SOURCE_DIR}/clients/console)
file(GLOB esbuild CONFIGURE_DEPENDS ${page}/node_modules/.bin/esbuild)
set(files index.html ${page}/unbuilt.html)
if(esbuild)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${page}/src/* ${PROJECT_SOURCE_DIR}/docs/examples/studies/*.toml)
  set(bundle ${CMAKE_CURRENT_BINARY_DIR}/console)
  add_custom_command(OUTPUT ${bundle}.js ${bundle}.css DEPENDS ${sources} ${page}/package-lock.json
    COMMAND ${esbuild} ${page}/src/main.tsx --bundle --minify --format=esm --target=es2022 --log-level=warning
            --loader:.toml=text --outfile=${bundle}.js)
  set(files index.html ${page}/src/index.html icon.svg ${page}/src/icon.svg console.js ${bundle}.js
    console.css ${bundle}.css licenses/preact.txt ${page}/node_modules/preact/LICENSE
    licenses/uplot.txt ${page}/node_modules/uplot/LICENSE)
endif()
set(paths ${files})
list(FILTER paths INCLUDE REGEX "^(/|[A-Za-z]:)")
add_custom_command(OUTPUT page_files.inc DEPENDS embed.cmake ${paths} VERBATIM
  COMMAND ${CMAKE_COMMAND} "-DFILES=${files}" -DOUT=page_files.inc -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake)
target_sources(mirrorlab_console PRIVATE page_files.inc)
target_include_directories(mirrorlab_console PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
