# The denoisers and timed loops that the Python benchmarks load. Never installed.
pkg_check_modules(BENCH_LILV REQUIRED IMPORTED_TARGET lilv-0)
add_library(kalm_bench MODULE engines/deepfilternet.c engines/engine.c engines/floor.c
                              engines/kalm.c engines/lv2.c engines/rnnoise.c engines/timing.c)
target_link_libraries(kalm_bench PRIVATE kalm_internal kalm_plugin kalm_presets
                                         PkgConfig::BENCH_LILV ${CMAKE_DL_LIBS})
add_dependencies(kalm_bench kalm_bundle)

# Builds a peer in when pkg-config finds all of its modules.
function(kalm_bench_peer name source)
  pkg_check_modules(${name} QUIET IMPORTED_TARGET ${ARGN})
  if(${name}_FOUND)
    target_sources(kalm_bench PRIVATE ${source})
    target_compile_definitions(kalm_bench PRIVATE HAVE_${name})
    target_link_libraries(kalm_bench PRIVATE PkgConfig::${name})
  endif()
endfunction()

kalm_bench_peer(SPEEXDSP engines/speexdsp.c speexdsp)
kalm_bench_peer(AFFTDN engines/afftdn.c libavfilter libavutil>=57.28)

include(CheckLanguage)
check_language(CXX)
if(CMAKE_CXX_COMPILER)
  enable_language(CXX)
  get_target_property(options kalm_bench COMPILE_OPTIONS)
  list(TRANSFORM options REPLACE "^-W.*-prototypes$" "$<$<COMPILE_LANGUAGE:C>:\\0>")
  set_target_properties(kalm_bench PROPERTIES COMPILE_OPTIONS "${options}" CXX_STANDARD 14
                                              CXX_VISIBILITY_PRESET hidden)
  kalm_bench_peer(WEBRTC engines/webrtc.cpp webrtc-audio-processing)
endif()

add_subdirectory(papers)
