// The floating-point mode that the DSP runs in: round to nearest, no traps, denormals flushed.
#ifndef KALM_FLOAT_MODE_H
#define KALM_FLOAT_MODE_H

#include <stdint.h>

typedef uint64_t FloatMode;

#if defined(__SSE__)
#include <xmmintrin.h>

// Returns the caller's mode, to be handed to float_mode_leave.
static inline FloatMode float_mode_enter(void) {
    const unsigned flush_and_mask_all = 0x9FC0;
    const unsigned sticky_flags = 0x3F;
    const unsigned before = _mm_getcsr();
    _mm_setcsr(flush_and_mask_all | (before & sticky_flags));
    return before;
}

static inline void float_mode_leave(FloatMode before) {
    _mm_setcsr((unsigned)before);
}

#elif defined(__aarch64__)
static inline void float_mode_leave(FloatMode before) {
    __asm__ volatile("msr fpcr, %0" : : "r"(before) : "memory");
}

static inline FloatMode float_mode_enter(void) {
    const FloatMode flush_to_zero = 1U << 24U;
    FloatMode before = 0;
    __asm__ volatile("mrs %0, fpcr" : "=r"(before));
    float_mode_leave(flush_to_zero);
    return before;
}

#else
static inline FloatMode float_mode_enter(void) {
    return 0;
}

static inline void float_mode_leave(FloatMode before) {
    (void)before;
}
#endif

#endif
