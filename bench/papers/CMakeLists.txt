# What the study of the papers needs beyond the plugin. Never installed.
add_library(kalm_papers MODULE study.c)
target_link_libraries(kalm_papers PRIVATE kalm_internal)
add_dependencies(kalm_papers kalm_bench)
