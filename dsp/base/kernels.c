#include "kernels.h"

bool kernel_level_available(KernelLevel level) {
#if defined(__x86_64__) || defined(__wasm_simd128__)
    if (level == KERNEL_LEVEL_V128) {
        return true;
    }
#endif
#if defined(__x86_64__)
    if (level == KERNEL_LEVEL_AVX2) {
        return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    }
#elif defined(__aarch64__)
    if (level == KERNEL_LEVEL_NEON) {
        return true;
    }
#endif
    return level == KERNEL_LEVEL_C;
}

KernelLevel kernel_level_best(void) {
    int level = KERNEL_LEVEL_COUNT - 1;
    while (!kernel_level_available((KernelLevel)level)) {
        --level;
    }
    return (KernelLevel)level;
}

const char* kernel_level_name(KernelLevel level) {
    static const char* const names[KERNEL_LEVEL_COUNT] = {"C", "V128", "AVX2", "NEON"};
    return names[level];
}
