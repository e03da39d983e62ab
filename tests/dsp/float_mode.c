// The DSP's floating-point mode holds inside, and the caller's comes back.
#include "base/float_mode.h"

#include "check.h"

#include <fenv.h>
#include <float.h>

// Volatile, so that the arithmetic is done where it stands.
static bool flushes_denormals(void) {
    volatile float least = FLT_MIN;
    volatile float quarter = least * 0.25F;
    return quarter == 0.0F;
}

static bool rounds_up(void) {
    volatile float one = 1.0F;
    volatile float sum = one + 1e-10F;
    return sum > 1.0F;
}

int main(void) {
    CHECK(fesetround(FE_UPWARD) == 0);
    CHECK(rounds_up() && !flushes_denormals());

    const FloatMode outer = float_mode_enter();
    CHECK(!rounds_up() && flushes_denormals());
    float_mode_leave(float_mode_enter());
    CHECK(!rounds_up() && flushes_denormals());

    float_mode_leave(outer);
    CHECK(rounds_up() && !flushes_denormals());
    return 0;
}
