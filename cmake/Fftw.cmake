# Defines kalm_fftw. A static FFTW with hidden symbols gives each of our binaries a planner of its
# own; a shared one is the whole process's, and gets FFTW's own lock.
find_package(Threads REQUIRED)
pkg_check_modules(FFTW REQUIRED fftw3f)
find_path(FFTW_INCLUDE_DIR fftw3.h HINTS ${FFTW_INCLUDE_DIRS} REQUIRED)
find_library(FFTW_STATIC_LIBRARY libfftw3f.a HINTS ${FFTW_LIBRARY_DIRS})

add_library(kalm_fftw INTERFACE)
target_include_directories(kalm_fftw INTERFACE "${FFTW_INCLUDE_DIR}")
if(FFTW_STATIC_LIBRARY)
  target_compile_definitions(kalm_fftw INTERFACE KALM_PRIVATE_FFTW)
  target_link_libraries(kalm_fftw INTERFACE "${FFTW_STATIC_LIBRARY}")
else()
  find_library(FFTW_SHARED_LIBRARY fftw3f HINTS ${FFTW_LIBRARY_DIRS} REQUIRED)
  find_library(FFTW_THREADS_LIBRARY fftw3f_threads HINTS ${FFTW_LIBRARY_DIRS} REQUIRED)
  target_link_libraries(kalm_fftw INTERFACE "${FFTW_THREADS_LIBRARY}" "${FFTW_SHARED_LIBRARY}")
endif()
target_link_libraries(kalm_fftw INTERFACE Threads::Threads m)
