# Only in a build for Windows. The scenarios run on Linux, and start wine themselves.
set(KALM_LINUX_BUILD_DIR "" CACHE PATH "A Linux build of this tree with kalm_play, to compare with")

kalm_add_test(windows_stack SOURCES stack.c LIBRARIES kalm_dsp)
# Through the DLL.
kalm_add_test(windows_released_api SOURCES ../plugin/released/api.c LIBRARIES kalm_shared)
target_include_directories(test_windows_released_api PRIVATE "${PROJECT_SOURCE_DIR}/dsp/include")
set_tests_properties(windows_released_api PROPERTIES WORKING_DIRECTORY "${PROJECT_BINARY_DIR}/lib")

include(../support/Scenario.cmake)
kalm_add_scenarios(under_wine.py contents like_linux editor)
set_tests_properties(windows_contents windows_like_linux windows_editor PROPERTIES
                     ENVIRONMENT "KALM_LINUX_BUILD_DIR=${KALM_LINUX_BUILD_DIR}")
