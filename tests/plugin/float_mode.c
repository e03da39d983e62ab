// The host's floating-point mode neither changes the output nor is changed by a call.
#define _GNU_SOURCE // feenableexcept

#include "expect.h"
#include "host.h"

#include <fenv.h>
#include <math.h>
#if defined(__SSE__)
#include <xmmintrin.h>
#endif

typedef struct {
    const char* name;
    int rounding;
    int traps;
    bool flushes_denormals;
} Mode;

static const Mode modes[] = {
    {"the default mode", FE_TONEAREST, 0, false},
    {"rounding up", FE_UPWARD, 0, false},
    {"rounding to zero, denormals flushed", FE_TOWARDZERO, 0, true},
    {"traps on", FE_TONEAREST, FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW | FE_UNDERFLOW, false},
};

static void enter(const Mode* mode) {
    feclearexcept(FE_ALL_EXCEPT);
    fesetround(mode->rounding);
    feenableexcept(mode->traps);
#if defined(__SSE__)
    const unsigned flush_and_read_as_zero = 0x8040;
    _mm_setcsr(_mm_getcsr() | (mode->flushes_denormals ? flush_and_read_as_zero : 0U));
#endif
}

static unsigned control_bits(void) {
#if defined(__SSE__)
    const unsigned sticky_flags = 0x3F;
    return _mm_getcsr() & ~sticky_flags;
#else
    volatile float smallest_normal = 0x1P-126F;
    return (unsigned)(fegetround() | fegetexcept()) << 1U | (smallest_normal * 0.5F == 0.0F);
#endif
}

static Clip render_in(const Mode* mode, Variant variant, Clip input) {
    const Clip output = clip_like(input);
    Host host;
    enter(mode);
    const unsigned before = control_bits();
    const bool started = host_instantiate(&host, variant, FORMAT_LV2, input.rate_hz);
    host_connect_controls(&host);
    host_activate(&host);
    host_run(&host, input, output);
    host_cleanup(&host);
    const unsigned after = control_bits();
    fesetenv(FE_DFL_ENV);
    expect_case("%s, %s", variant.name, mode->name);
    expect_true("the mode is left as it was", started && before == after);
    return output;
}

static void test_modes(Variant variant) {
    const Clip speech = clip_noisy_speech(22050.0, 0.2, 0.5);
    const Clip input =
        clip_spread(clip_join(speech, clip_scaled(speech, 1e-38)), variant.plugin->channel_count);
    input.channels[0][100] = NAN;
    const Clip usual = render_in(&modes[0], variant, input);
    for (size_t i = 1; i < COUNT(modes); i++) {
        const Clip output = render_in(&modes[i], variant, input);
        expect_true("the output is the same", clip_identical(usual, output));
    }
}

int main(void) {
    for_each_variant(NULL, test_modes);
    return expect_status();
}
