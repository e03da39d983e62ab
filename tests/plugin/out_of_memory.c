// Each of Kalm's own allocations fails in turn: instantiation is refused, with no crash and no
// leak. FFTW's are spared, since it aborts when one fails.
#include "check.h"
#include "expect.h"
#include "host.h"
#include "interpose.h"

#include <limits.h>
#include <string.h>

static const double rate_hz = 8000.0;

static bool instantiate_failing(Variant variant, Format format, long first, long last) {
    Host host;
    interposer = (Interposer){.first_failure = first, .last_failure = last, .spares_fftw = true};
    const bool started = host_instantiate(&host, variant, format, rate_hz);
    interposer.last_failure = 0;
    if (started) {
        host_cleanup(&host);
    }
    return started;
}

static void check_failures(Variant variant, Format format, bool memory_returns) {
    CHECK(instantiate_failing(variant, format, 0, 0));
    const long count = interposer.allocation_count;
    long refusal_count = 0;
    // A running sum, since FFTW's planner keeps some blocks from one try to the next.
    long kept_block_count = interposer.live_block_count;
    long leak_count = 0;
    for (long number = 1; number <= count; number++) {
        const bool started =
            instantiate_failing(variant, format, number, memory_returns ? number : LONG_MAX);
        const bool explained = format == FORMAT_LADSPA || strstr(host_take_log(), "out of memory");
        refusal_count += !started && explained;
        kept_block_count += interposer.live_block_count;
        leak_count += kept_block_count > 0;
    }
    expect_case("%s, %s, %s of %ld allocations", variant.name,
                format == FORMAT_LV2 ? "LV2" : "LADSPA",
                memory_returns ? "each alone" : "all from each on", count);
    expect_within("refusals", (double)refusal_count, (double)count, (double)count);
    expect_at_most("leaks", (double)leak_count, 0.0);
}

// Beside another instance, FFTW's planner is set up already, which leaves few allocations.
static void check_beside_another(Variant variant, Format format) {
    const Clip input = clip_noisy_speech(rate_hz, 0.1, 0.3);
    Host* other = host_open_as(variant, format, rate_hz);
    const Clip before = host_process(other, input);
    check_failures(variant, format, true);
    check_failures(variant, format, false);
    host_activate(other);
    expect_true("the other instance is unharmed",
                clip_identical(before, host_process(other, input)));
    host_close(other);
}

static void test_variant(Variant variant) {
    if (variant.choice == 0.0F && !variant.low_latency) {
        check_beside_another(variant, FORMAT_LV2);
        check_beside_another(variant, FORMAT_LADSPA);
    }
}

int main(void) {
    // LADSPA has no log, so each refusal goes to the standard error.
    CHECK(freopen("/dev/null", "w", stderr) && setvbuf(stderr, NULL, _IONBF, 0) == 0);
    check_failures(bundle_variant("mono", 0.0F), FORMAT_LV2, true);
    for_each_variant(NULL, test_variant);
    return expect_status();
}
