if(EMSCRIPTEN)
  add_library(kalm_fftw INTERFACE IMPORTED GLOBAL) # base/fft_stockham.c takes its place
else()
  include(Fftw)
endif()

set(weights "${CMAKE_CURRENT_SOURCE_DIR}/estimators/learned/weights.bin")
set(weights_template "${CMAKE_CURRENT_SOURCE_DIR}/estimators/learned/weights.c.in")
set(embed_script "${PROJECT_SOURCE_DIR}/cmake/EmbedWeights.cmake")
add_custom_command(OUTPUT weights.c
  COMMAND ${CMAKE_COMMAND} "-DWEIGHTS=${weights}" "-DTEMPLATE=${weights_template}"
          "-DOUTPUT=${CMAKE_CURRENT_BINARY_DIR}/weights.c" -P "${embed_script}"
  DEPENDS "${weights}" "${weights_template}" "${embed_script}" VERBATIM)
add_library(kalm_weights OBJECT "${CMAKE_CURRENT_BINARY_DIR}/weights.c")
target_include_directories(kalm_weights PRIVATE . include)
set_target_properties(kalm_weights PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

add_library(kalm_dsp STATIC kalm.c $<TARGET_OBJECTS:kalm_weights>)
target_include_directories(kalm_dsp PUBLIC include PRIVATE .)
target_link_libraries(kalm_dsp PRIVATE kalm_fftw PUBLIC m)
if(NOT EMSCRIPTEN)
  target_link_options(kalm_dsp INTERFACE "LINKER:--exclude-libs,ALL")
endif()

# The library with its private headers, for tests, benchmarks and training.
add_library(kalm_internal INTERFACE)
target_include_directories(kalm_internal INTERFACE .)
target_link_libraries(kalm_internal INTERFACE kalm_dsp)

# kalm_add_kernels(source...) builds each source once for every kernel level.
function(kalm_add_kernels)
  foreach(level ${kernel_levels})
    target_sources(kalm_kernels_${level} PRIVATE ${ARGN})
  endforeach()
endfunction()

foreach(level ${kernel_levels})
  string(TOUPPER ${level} upper)
  add_library(kalm_kernels_${level} OBJECT)
  target_include_directories(kalm_kernels_${level} PRIVATE . include)
  target_compile_definitions(kalm_kernels_${level} PRIVATE KALM_SIMD_${upper})
  target_compile_options(kalm_kernels_${level} PRIVATE ${kernel_flags_${level}})
  target_sources(kalm_dsp PRIVATE $<TARGET_OBJECTS:kalm_kernels_${level}>)
endforeach()

foreach(stage base bank tones noise kalman predictor speech estimators/statistical
              estimators/learned suppressor stereo output stream display classic offline)
  add_subdirectory(${stage})
endforeach()
set_source_files_properties(output/mixing_kernel.c PROPERTIES COMPILE_OPTIONS -ffp-contract=off)

# The installed library: the same sources, exporting the public header's functions alone.
get_target_property(dsp_sources kalm_dsp SOURCES)
add_library(kalm_shared SHARED ${dsp_sources})
target_include_directories(kalm_shared PRIVATE $<TARGET_PROPERTY:kalm_dsp,INCLUDE_DIRECTORIES>)
target_compile_definitions(kalm_shared PRIVATE KALM_EXPORT_API)
target_link_libraries(kalm_shared PRIVATE kalm_fftw)
target_link_options(kalm_shared PRIVATE "LINKER:--exclude-libs,ALL")
set_target_properties(kalm_shared PROPERTIES
  OUTPUT_NAME kalm VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
  EXPORT_COMPILE_COMMANDS OFF LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib"
  RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
