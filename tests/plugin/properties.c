// Random sessions: the output is finite, bounded, and the same each time.
// Usage: test_plugin_properties [SESSIONS_PER_VARIANT]
#include "check.h"
#include "expect.h"
#include "host.h"
#include "signals.h"

#include <math.h>

enum {
    STEP_COUNT = 40,
};

// The bound that docs/controls.md states.
static const double most_peak_ratio = 4.0;

static unsigned long session_count = 12;

typedef enum {
    SIGNAL_SILENCE,
    SIGNAL_DC,
    SIGNAL_SQUARE,
    SIGNAL_SINE,
    SIGNAL_CLICKS,
    SIGNAL_NOISE,
    SIGNAL_NOISE_WITH_NAN,
    SIGNAL_COUNT,
} Signal;

static double sample_of(Signal signal, size_t frame, size_t period, Random* random) {
    switch (signal) {
    case SIGNAL_DC:
        return 1.0;
    case SIGNAL_SQUARE:
        return frame % period < period / 2 ? 1.0 : -1.0;
    case SIGNAL_SINE:
        return sin(6.283185307179586 * (double)frame / (double)period);
    case SIGNAL_CLICKS:
        return frame % period == 0;
    case SIGNAL_NOISE:
        return 2.0 * random_uniform(random) - 1.0;
    case SIGNAL_NOISE_WITH_NAN:
        return random_below(random, 20) == 0 ? NAN : 2.0 * random_uniform(random) - 1.0;
    default:
        return 0.0;
    }
}

// Stretches of each signal, from denormals to +40 dBFS. Returns the peak of its finite samples.
static double fill(Clip clip, Random* random) {
    const double amplitudes[] = {1e-40, 1e-8, 1e-3, 0.1, 1.0, 100.0};
    double peak = 0.0;
    for (unsigned channel = 0; channel < clip.channel_count; channel++) {
        for (size_t i = 0; i < clip.frame_count;) {
            const Signal signal = (Signal)random_below(random, SIGNAL_COUNT);
            const double amplitude = amplitudes[random_below(random, COUNT(amplitudes))];
            const size_t period = 2 + random_below(random, (size_t)1 << random_below(random, 12));
            const size_t end = i + 1 + random_below(random, clip.frame_count / 2);
            for (; i < end && i < clip.frame_count; i++) {
                clip.channels[channel][i] =
                    (float)(amplitude * sample_of(signal, i, period, random));
                peak = fmax(peak, fabsf(clip.channels[channel][i]));
            }
        }
    }
    return peak;
}

static void jump_a_control(Host* host, Random* random) {
    const size_t index = random_below(random, host->plugin->control_count);
    const PortInfo* port = &host->plugin->ports[index];
    const float inside =
        port->minimum + (float)random_uniform(random) * (port->maximum - port->minimum);
    const float values[] = {port->minimum, port->maximum, port->default_value, inside, inside, NAN,
                            INFINITY,      -1e30F};
    host->values[index] = values[random_below(random, COUNT(values))];
}

static void interfere(Host* host, State* state, Random* random) {
    const size_t action = random_below(random, 16);
    const bool has_state = bundle_port(host->plugin, "learn") != NULL;
    if (action == 0) {
        host_activate(host);
    } else if (action <= 2 && has_state) {
        host_save(host, state);
    } else if (action <= 4 && has_state) {
        CHECK(host_restore(host, state) == LV2_STATE_SUCCESS);
    } else if (action <= 11) {
        jump_a_control(host, random);
    }
}

static Clip play(Variant variant, Clip input, Random random) {
    static State state;
    state.count = 0;
    const Clip output = clip_like(input);
    Host host;
    CHECK(host_instantiate(&host, variant, FORMAT_LV2, input.rate_hz));
    host_connect_controls(&host);
    for (size_t done = 0; done < input.frame_count;) {
        interfere(&host, &state, &random);
        const size_t longest =
            random_below(&random, 4) == 0 ? 3 : 3 * input.frame_count / STEP_COUNT;
        const size_t count = (size_t)fmin((double)random_below(&random, longest),
                                          (double)(input.frame_count - done));
        host_run(&host, clip_frames(input, done, count), clip_frames(output, done, count));
        CHECK(host_meters_in_range(&host));
        done += count;
    }
    host_cleanup(&host);
    return output;
}

static void test_sessions(Variant variant) {
    static uint64_t seed;
    for (unsigned long session = 0; session < session_count; session++) {
        Random random = {++seed * 0x9E3779B97F4A7C15U};
        const double rate_hz = KALM_MIN_RATE_HZ * pow(24.0, random_uniform(&random));
        const Clip input = clip_spread(clip_silence(rate_hz, 0.6), variant.plugin->channel_count);
        const double peak = fill(input, &random);
        expect_case("%s, session %lu at %g Hz", variant.name, session, rate_hz);
        const Clip output = play(variant, input, random);
        expect_at_most("peak over the input's", clip_peak(output) / fmax(peak, 1e-30),
                       most_peak_ratio);
        expect_true("the same again", clip_identical(output, play(variant, input, random)));
        clip_free_all();
    }
}

int main(int argc, char** argv) {
    if (argc > 1) {
        session_count = strtoul(argv[1], NULL, 10);
    }
    for_each_variant(NULL, test_sessions);
    return expect_status();
}
