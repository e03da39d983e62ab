// Run-time choice between the builds of a kernel.
//
// A kernel is written once against simd.h, in a source given to kalm_add_kernels(), and named
// KERNEL(name). KERNEL_DECLARE declares all its builds, and KERNEL_CALL(level, name, ...) calls
// one.
#ifndef KALM_KERNELS_H
#define KALM_KERNELS_H

#include <stdbool.h>

typedef enum {
    KERNEL_LEVEL_C,
    KERNEL_LEVEL_V128, // SSE2, or WebAssembly's SIMD
    KERNEL_LEVEL_AVX2,
    KERNEL_LEVEL_NEON,
    KERNEL_LEVEL_COUNT,
} KernelLevel;

// Whether this binary holds the level and this CPU runs it.
bool kernel_level_available(KernelLevel level);

KernelLevel kernel_level_best(void);

const char* kernel_level_name(KernelLevel level);

#define KERNEL_DECLARE(result, name, ...)                                                          \
    result name##_c(__VA_ARGS__);                                                                  \
    result name##_v128(__VA_ARGS__);                                                               \
    result name##_avx2(__VA_ARGS__);                                                               \
    result name##_neon(__VA_ARGS__)

#if defined(__x86_64__)
#define KERNEL_AT(level, name)                                                                     \
    ((level) == KERNEL_LEVEL_AVX2   ? name##_avx2                                                  \
     : (level) == KERNEL_LEVEL_V128 ? name##_v128                                                  \
                                    : name##_c)
#elif defined(__wasm_simd128__)
#define KERNEL_AT(level, name) ((level) == KERNEL_LEVEL_V128 ? name##_v128 : name##_c)
#elif defined(__aarch64__)
#define KERNEL_AT(level, name) ((level) == KERNEL_LEVEL_NEON ? name##_neon : name##_c)
#else
#define KERNEL_AT(level, name) ((void)(level), name##_c)
#endif
#define KERNEL_CALL(level, name, ...) KERNEL_AT(level, name)(__VA_ARGS__)

#endif
