option(KALM_EDITOR "Build the editor, where its libraries are found" ON)
if(NOT KALM_EDITOR)
  return()
endif()
if(WIN32)
  pkg_check_modules(EDITOR QUIET IMPORTED_TARGET GLOBAL cairo pixman-1)
  set(font "Segoe UI")
  set(native native_win32.c)
  set(pugl_sources win.c)
else()
  pkg_check_modules(EDITOR QUIET IMPORTED_TARGET GLOBAL cairo cairo-xlib x11)
  set(font sans-serif)
  set(native native_x11.c)
  set(pugl_sources x11.c x11_stub.c)
endif()
find_path(KALM_PUGL_DIR src/x11_stub.c HINTS "${KALM_DPF_DIR}/dgl/src/pugl-upstream"
          DOC "Folder of pugl's sources")
if(NOT EDITOR_FOUND)
  kalm_leave_out("the editor" "cairo or Xlib was not found" "Install libcairo2-dev and libx11-dev")
  return()
endif()
set(pugl_cure "Install dpf-source, or set KALM_PUGL_DIR to the sources of a current pugl")
if(NOT EXISTS "${KALM_PUGL_DIR}/include/pugl/pugl.h")
  kalm_leave_out("the editor" "pugl was not found" "${pugl_cure}")
  return()
endif()

# Pugl has no releases, and its interface moves. So this tries whether our use of it compiles.
set(pugl_definitions PUGL_DISABLE_DEPRECATED PUGL_STATIC)
file(STRINGS "${KALM_PUGL_DIR}/include/pugl/pugl.h" old_type REGEX "PuglRect;")
if(old_type)
  list(APPEND pugl_definitions KALM_OLD_PUGL)
endif()
list(TRANSFORM pugl_definitions PREPEND -D OUTPUT_VARIABLE flags)
set(folders "${KALM_PUGL_DIR}" "${KALM_PUGL_DIR}/include" "${PROJECT_SOURCE_DIR}/plugin"
            "${PROJECT_SOURCE_DIR}/dsp/include" ${EDITOR_INCLUDE_DIRS})
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
try_compile(KALM_PUGL_FITS "${CMAKE_CURRENT_BINARY_DIR}"
            SOURCES "${CMAKE_CURRENT_SOURCE_DIR}/window.c" "${CMAKE_CURRENT_SOURCE_DIR}/${native}"
            CMAKE_FLAGS "-DINCLUDE_DIRECTORIES=${folders}"
            COMPILE_DEFINITIONS ${flags} -Werror=implicit-function-declaration)
if(NOT KALM_PUGL_FITS OR NOT EXISTS "${KALM_PUGL_DIR}/src/internal.c")
  kalm_leave_out("the editor" "it does not compile with the pugl in ${KALM_PUGL_DIR}" "${pugl_cure}")
  return()
endif()

# The editor itself, which knows no window system and no plugin API.
pkg_check_modules(EDITOR_CAIRO REQUIRED IMPORTED_TARGET GLOBAL cairo)
add_library(kalm_editor STATIC
  controls.c
  describe.c
  editor.c
  keyboard.c
  layout.c
  monitor.c
  paint_frame.c
  paint_widgets.c
  painter.c
  pen.c
  pointer.c
  state.c
  wording.c)
target_link_libraries(kalm_editor PUBLIC kalm_graph PkgConfig::EDITOR_CAIRO)
target_compile_definitions(kalm_editor PRIVATE "EDITOR_FONT=\"${font}\"")

list(APPEND pugl_sources common.c internal.c)
list(TRANSFORM pugl_sources PREPEND "${KALM_PUGL_DIR}/src/")
add_library(kalm_pugl STATIC ${pugl_sources})
target_include_directories(kalm_pugl SYSTEM PUBLIC "${KALM_PUGL_DIR}/include")
target_compile_definitions(kalm_pugl PUBLIC ${pugl_definitions}
                           PRIVATE _POSIX_C_SOURCE=200809L USE_XCURSOR=0 USE_XRANDR=0 USE_XSYNC=0)
target_compile_options(kalm_pugl PRIVATE -w)
target_link_libraries(kalm_pugl PUBLIC PkgConfig::EDITOR m)

add_library(kalm_editor_window STATIC window.c ${native})
target_link_libraries(kalm_editor_window PUBLIC kalm_editor PRIVATE kalm_pugl)
if(WIN32)
  target_compile_definitions(kalm_editor PUBLIC CAIRO_WIN32_STATIC_BUILD)
  target_include_directories(kalm_editor_window SYSTEM PRIVATE "${KALM_PUGL_DIR}")
  # A static cairo leaves its own needs to us.
  target_link_libraries(PkgConfig::EDITOR INTERFACE gdi32 msimg32 ssp)
  target_link_libraries(kalm_editor PUBLIC PkgConfig::EDITOR)
  # There the editor serves VST and CLAP alone.
  return()
endif()
# cairo and fontconfig keep caches for the whole process, which each unloading would leak.
target_link_options(kalm_editor_window INTERFACE LINKER:-z,nodelete)

add_executable(kalm_write_defaults write_defaults.c)
target_link_libraries(kalm_write_defaults PRIVATE kalm_plugin)
add_custom_command(OUTPUT defaults.inc COMMAND kalm_write_defaults defaults.inc
                   DEPENDS kalm_write_defaults)

kalm_add_plugin_binary(kalm_lv2_editor lv2ui_descriptor lv2/kalm.lv2 lv2_ui.c defaults.inc)
set_target_properties(kalm_lv2_editor PROPERTIES OUTPUT_NAME kalm_editor)
target_include_directories(kalm_lv2_editor PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(kalm_lv2_editor PRIVATE kalm_editor_window PkgConfig::LV2)
install(TARGETS kalm_lv2_editor LIBRARY DESTINATION "${KALM_LV2_DIR}/kalm.lv2")
