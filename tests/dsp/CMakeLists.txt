add_library(kalm_dsp_fixtures STATIC fixtures.c)
target_link_libraries(kalm_dsp_fixtures PUBLIC kalm_internal kalm_test_support)

foreach(test api cells envelope fft float_mode harmonics kalman kernel_levels lpc meters music
             network noise_tracker ramp reduction simd stft word_edges)
  kalm_add_test(dsp_${test} SOURCES ${test}.c LIBRARIES kalm_dsp_fixtures)
endforeach()

# The probe is built as the kernels are, once for each level.
foreach(level ${kernel_levels})
  if(TARGET kalm_kernels_${level})
    add_library(kalm_simd_probe_${level} OBJECT simd_probe.c)
    foreach(property COMPILE_DEFINITIONS COMPILE_OPTIONS INCLUDE_DIRECTORIES)
      get_target_property(value kalm_kernels_${level} ${property})
      set_target_properties(kalm_simd_probe_${level} PROPERTIES ${property} "${value}")
    endforeach()
    target_link_libraries(test_dsp_simd PRIVATE kalm_simd_probe_${level})
  endif()
endforeach()

# This replaces glibc's allocator, as the sanitizers do.
if(NOT KALM_SANITIZE AND NOT WIN32)
  kalm_add_test(dsp_memory SOURCES memory.c ../plugin/interpose.c
                LIBRARIES kalm_dsp_fixtures ${CMAKE_DL_LIBS} LABELS unsanitized)
  set_target_properties(test_dsp_memory PROPERTIES ENABLE_EXPORTS ON)
endif()
