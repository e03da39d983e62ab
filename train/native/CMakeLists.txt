# What train/ calls through ctypes. Its own loops are built for the best kernel level alone.
list(GET kernel_levels -1 level)
string(TOUPPER ${level} upper)
add_library(kalm_training MODULE analysis.c kalman.c units.c)
target_link_libraries(kalm_training PRIVATE kalm_internal)
target_compile_definitions(kalm_training PRIVATE KALM_SIMD_${upper})
target_compile_options(kalm_training PRIVATE ${kernel_flags_${level}})
set_target_properties(kalm_training PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/train")
