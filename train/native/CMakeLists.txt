# What train/ calls through ctypes. Its own loops are built for the best kernel level alone.
list(GET kernel_levels -1 level)
string(TOUPPER ${level} upper)
add_library(kalm_training MODULE analysis.c bands_kernel.c bank.c head.c kalman.c spectra.c units.c)
target_link_libraries(kalm_training PRIVATE kalm_internal)
target_compile_definitions(kalm_training PRIVATE KALM_SIMD_${upper})
target_compile_options(kalm_training PRIVATE ${kernel_flags_${level}})
set_target_properties(kalm_training PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/train")

# The band layers take most of a step, and run nearly twice as fast with AVX-512.
if(level STREQUAL avx2)
  add_library(kalm_training_avx512 OBJECT bands_kernel.c)
  target_link_libraries(kalm_training_avx512 PRIVATE kalm_internal)
  target_compile_definitions(kalm_training_avx512 PRIVATE KALM_SIMD_AVX512)
  target_compile_options(kalm_training_avx512 PRIVATE -mavx512f ${kernel_flags_avx2})
  target_link_libraries(kalm_training PRIVATE kalm_training_avx512)
endif()
