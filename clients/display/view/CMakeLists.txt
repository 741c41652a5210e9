pkg_check_modules(SDL REQUIRED IMPORTED_TARGET sdl2>=2.0.18 SDL2_ttf>=2.0.18 fribidi)
mirrorlab_library(display_view mirrorlab::base)
target_link_libraries(mirrorlab_display_view PRIVATE PkgConfig::SDL)
target_compile_definitions(mirrorlab_display_view PRIVATE SDL_MAIN_HANDLED)
