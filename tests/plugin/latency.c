// The reported latency is the measured delay, and rates outside the range are refused.
#include "expect.h"
#include "host.h"

#include <math.h>
#include <string.h>

static const double rates_hz[] = COMMON_RATES_HZ;

// What is heard under `listen` has all been through the filter bank, and the rest has a dry part,
// so both paths to the output are measured.
static size_t measured_delay(Host* host, double rate_hz) {
    const Clip input = clip_white_noise(rate_hz, 0.31, -40.0, 1);
    const Clip output = host_process(host, input);
    return clip_delay_frames(
        clip_frames(input, (size_t)(0.18 * rate_hz), 300),
        clip_frames(output, (size_t)(0.18 * rate_hz), (size_t)(0.12 * rate_hz)),
        (size_t)(0.08 * rate_hz));
}

static void test_delay(Variant variant) {
    for (size_t i = 0; i < COUNT(rates_hz); i++) {
        const double rate_hz = rates_hz[i];
        expect_case("%s at %g Hz", variant.name, rate_hz);
        Host* host = host_open(variant, rate_hz);
        // At the default, too little of the noise is left to find its delay.
        *host_port(host, "reduction") = 20.0F;
        const double reported = *host_port(host, "latency");
        expect_within("latency in ms, after an empty run", 1000.0 * reported / rate_hz, 1.0,
                      variant.low_latency                           ? 10.0
                      : variant.choice == KALM_ESTIMATOR_LOOK_AHEAD ? 64.0
                                                                    : 32.0);
        expect_within("delay", (double)measured_delay(host, rate_hz), reported, reported);
        *host_port(host, "listen") = 1.0F;
        expect_within("delay of what is removed", (double)measured_delay(host, rate_hz), reported,
                      reported);

        *host_port(host, "low_latency") = variant.low_latency ? 0.0F : 1.0F;
        host_process(host, clip_silence(rate_hz, 0.0));
        const double switched = *host_port(host, "latency");
        expect_true("an empty run reports the other mode", switched != reported);
        expect_within("delay after switching", (double)measured_delay(host, rate_hz), switched,
                      switched);
        host_close(host);
    }
}

static void test_refused_rates(Variant variant) {
    const double refused_hz[] = {0.0, 1.0, 7999.0, 192001.0, 384000.0, -48000.0, NAN, INFINITY};
    Host host;
    for (size_t i = 0; i < COUNT(refused_hz); i++) {
        expect_case("%s at %g Hz", variant.name, refused_hz[i]);
        expect_true("refused", !host_instantiate(&host, variant, FORMAT_LV2, refused_hz[i]));
        expect_true("the log names the cause", strstr(host_take_log(), "sample rate") != NULL);
    }
    expect_case("%s, LADSPA", variant.name);
    expect_true("refused", !host_instantiate(&host, variant, FORMAT_LADSPA, 7999.0) &&
                               !host_instantiate(&host, variant, FORMAT_LADSPA, 192001.0));
}

int main(void) {
    for_each_denoiser(test_delay);
    for_each_variant(NULL, test_refused_rates);
    return expect_status();
}
