# Any build compiles this, so that it is checked; only Emscripten's links it.
add_library(kalm_web_module OBJECT module.c)
target_link_libraries(kalm_web_module PUBLIC kalm_offline)
if(NOT EMSCRIPTEN)
  return()
endif()

# The page is assembled in `site`, with the package in site/module.
set(site "${PROJECT_BINARY_DIR}/site")

set(exports kalm_latency_frames kalm_meter kalm_reset kalm_set web_band_count web_block
            web_block_frames web_denoiser web_job_next web_job_set web_job_start web_new
            web_passage_count web_passages web_process web_spectrum)
list(TRANSFORM exports PREPEND _)
list(JOIN exports , exports)

# It needs none of Emscripten's JavaScript. web_read is left for ours to provide.
add_executable(kalm_web)
target_link_libraries(kalm_web PRIVATE kalm_web_module)
target_link_options(kalm_web PRIVATE --no-entry -sEXPORTED_FUNCTIONS=${exports}
  -sWARN_ON_UNDEFINED_SYMBOLS=0 -sALLOW_MEMORY_GROWTH -sTOTAL_STACK=1MB -sINITIAL_MEMORY=4MB)
set_target_properties(kalm_web PROPERTIES
  OUTPUT_NAME kalm SUFFIX .wasm RUNTIME_OUTPUT_DIRECTORY "${site}/module")

target_link_options(kalm_write_tables PRIVATE -sSINGLE_FILE -sEXIT_RUNTIME -O0)
add_custom_target(kalm_web_tables VERBATIM
  COMMAND node $<TARGET_FILE:kalm_write_tables> "export default " > "${site}/module/tables.js")
add_dependencies(kalm_web kalm_web_tables)

configure_file(module/package.json.in "${site}/module/package.json" @ONLY)
