option(KALM_WERROR "Treat compiler warnings as errors" OFF)
set(KALM_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_CXX_STANDARD 11)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# The two math flags let loops vectorise; NaN and Inf keep their meaning.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wvla -fno-math-errno -fno-trapping-math
                    "$<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes;-Wmissing-prototypes>")
if(KALM_WERROR)
  add_compile_options(-Werror)
endif()
if(KALM_SANITIZE)
  add_compile_options(-fsanitize=${KALM_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer -g)
  add_link_options(-fsanitize=${KALM_SANITIZE})
endif()
if(MINGW)
  # So that no DLL of the compiler's is needed.
  add_link_options(-static $<$<CONFIG:Release>:-s>)
endif()

# The builds of each kernel, the best last.
set(kernel_levels c)
if(EMSCRIPTEN)
  list(APPEND kernel_levels v128)
  add_compile_options(-msimd128)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  list(APPEND kernel_levels v128 avx2)
  set(kernel_flags_avx2 -mavx2 -mfma -ffp-contract=fast)
  if(MINGW)
    # GCC takes the stack for aligned to 32 bytes, where Windows gives 16 (its bug 54412).
    list(APPEND kernel_flags_avx2 -Wa,-muse-unaligned-vector-move)
  endif()
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$")
  list(APPEND kernel_levels neon)
  set(kernel_flags_neon -ffp-contract=fast)
endif()
