// Classic's public interface: the delay line, the change from one method to the next, and the mix.
#include "classic.h"

#include "admit.h"
#include "base/float_mode.h"
#include "base/ramp.h"
#include "runner.h"
#include "thesis_filter.h"

#include <stdlib.h>

enum {
    NARROW_STREAM, // the noise model's
    WIDE_STREAM,
    STREAM_COUNT,
};

static const uint32_t stream_rates_hz[STREAM_COUNT] = {NOISE_RATE_HZ, THESIS_RATE_HZ};
static const double ramp_seconds = 0.02;
// How long a new method runs unheard once its output has begun.
static const double settling_seconds = 0.06;

struct KalmClassic {
    uint32_t rate_hz;
    uint32_t latency_frames;
    uint32_t ramp_frames;
    ClassicControls controls;
    MethodContext context;
    Buffers buffers;
    History input;
    InnerStream streams[STREAM_COUNT];

    Runner runners[2];
    size_t heard;           // the other runner runs only while it takes over
    uint32_t change_frames; // until it has taken over, or 0
    bool controls_changed;
    bool started;
    Ramp dry_gain;
    Ramp removed_gain;
};

static uint32_t inner_rate_hz(const KalmClassic* classic, uint32_t paper_rate_hz) {
    return paper_rate_hz < classic->rate_hz ? paper_rate_hz : classic->rate_hz;
}

// All methods take the latency of the slowest, so that a host never has to follow a change.
static uint32_t common_latency_frames(const KalmClassic* classic) {
    uint32_t longest = 0;
    for (KalmMethod id = 0; id <= KALM_METHOD_FIR; ++id) {
        const Method* method = method_at(id);
        const uint32_t inner_hz = inner_rate_hz(classic, method->paper_rate_hz);
        const uint32_t frames = resampler_latency_frames(
            classic->rate_hz, inner_hz, method->noise_lead + method->longest_delay(inner_hz));
        longest = frames > longest ? frames : longest;
    }
    return longest;
}

static size_t largest_state_bytes(void) {
    size_t largest = 0;
    for (KalmMethod id = 0; id <= KALM_METHOD_FIR; ++id) {
        largest = method_at(id)->state_bytes > largest ? method_at(id)->state_bytes : largest;
    }
    return largest;
}

static History take_history(KalmClassic* classic, size_t length) {
    return (History){buffers_take(&classic->buffers, HISTORY_STORAGE(length)), length, 0};
}

static bool build(KalmClassic* classic, KernelLevel level) {
    classic->latency_frames = common_latency_frames(classic);
    classic->ramp_frames = (uint32_t)(ramp_seconds * classic->rate_hz);
    classic->controls = classic_controls_default();
    classic->input = take_history(classic, classic->latency_frames + 1);
    size_t longest = 0;
    for (size_t i = 0; i < STREAM_COUNT; ++i) {
        InnerStream* stream = &classic->streams[i];
        if (!resampler_init(&stream->resampler, level, classic->rate_hz,
                            inner_rate_hz(classic, stream_rates_hz[i]), classic->latency_frames)) {
            return false;
        }
        stream->input = take_history(classic, stream->resampler.inner_delay + 1);
        longest = stream->input.length > longest ? stream->input.length : longest;
    }
    for (size_t i = 0; i < 2; ++i) {
        classic->runners[i] = (Runner){
            .state = buffers_take(&classic->buffers, largest_state_bytes() / sizeof(float) + 1),
            .output_storage = buffers_take(&classic->buffers, HISTORY_STORAGE(longest)),
            .context = &classic->context,
        };
    }
    return !classic->buffers.failed && method_context_init(&classic->context, level);
}

KalmStatus classic_new_at_level(double rate_hz, KernelLevel level, KalmClassic** classic) {
    *classic = NULL;
    if (!(rate_hz >= KALM_MIN_RATE_HZ && rate_hz <= KALM_MAX_RATE_HZ)) {
        return KALM_ERROR_RATE;
    }
    KalmClassic* made = calloc(1, sizeof *made);
    if (made == NULL) {
        return KALM_ERROR_MEMORY;
    }
    const FloatMode mode = float_mode_enter();
    made->rate_hz = (uint32_t)lround(rate_hz);
    const bool built = build(made, level);
    float_mode_leave(mode);
    if (!built) {
        kalm_classic_free(made);
        return KALM_ERROR_MEMORY;
    }
    kalm_classic_reset(made);
    *classic = made;
    return KALM_OK;
}

KalmStatus kalm_classic_new(double rate_hz, KalmClassic** classic) {
    return classic_new_at_level(rate_hz, kernel_level_best(), classic);
}

void kalm_classic_free(KalmClassic* classic) {
    if (classic == NULL) {
        return;
    }
    for (size_t i = 0; i < STREAM_COUNT; ++i) {
        resampler_destroy(&classic->streams[i].resampler);
    }
    noise_model_release(&classic->context.noise);
    buffers_free(&classic->buffers);
    free(classic);
}

void kalm_classic_reset(KalmClassic* classic) {
    history_start(&classic->input, classic->input.storage, classic->input.length);
    for (size_t i = 0; i < STREAM_COUNT; ++i) {
        InnerStream* stream = &classic->streams[i];
        history_start(&stream->input, stream->input.storage, stream->input.length);
        stream->resampler.phase = 0;
    }
    noise_model_reset(&classic->context.noise);
    classic->change_frames = 0;
    classic->controls_changed = true;
    classic->started = false;
}

void kalm_classic_set(KalmClassic* classic, KalmClassicControl control, float value) {
    const FloatMode mode = float_mode_enter();
    classic_controls_set(&classic->controls, control, value);
    classic->controls_changed = true;
    float_mode_leave(mode);
}

float kalm_classic_get(const KalmClassic* classic, KalmClassicControl control) {
    return (unsigned)control < CLASSIC_CONTROL_COUNT ? classic->controls.values[control] : 0.0F;
}

uint32_t kalm_classic_latency_frames(const KalmClassic* classic) {
    return classic->latency_frames;
}

static void start_runner(KalmClassic* classic, size_t index) {
    const Method* method =
        method_at(classic_controls_whole(&classic->controls, KALM_CLASSIC_METHOD));
    const size_t stream = method->paper_rate_hz == NOISE_RATE_HZ ? NARROW_STREAM : WIDE_STREAM;
    runner_start(&classic->runners[index], method, &classic->streams[stream], &classic->controls);
}

// A change that is under way is finished first, so that automation cannot hold it up for ever.
static void follow_method(KalmClassic* classic) {
    if (classic->change_frames == 0 &&
        !runner_follows(&classic->runners[classic->heard], &classic->controls)) {
        start_runner(classic, classic->heard ^ 1U);
        classic->change_frames = classic->latency_frames + classic->ramp_frames +
                                 (uint32_t)(settling_seconds * classic->rate_hz);
    }
}

static void apply_controls(KalmClassic* classic) {
    const float* values = classic->controls.values;
    const bool enabled = values[KALM_CLASSIC_ENABLED] > 0;
    const bool listen = enabled && values[KALM_CLASSIC_LISTEN] > 0;
    const float depth = enabled ? 1 - powf(10, -0.05F * values[KALM_CLASSIC_REDUCTION_DB]) : 0;
    const uint32_t length = classic->started ? classic->ramp_frames : 0;
    ramp_aim(&classic->dry_gain, listen ? 0.0F : 1.0F, length);
    ramp_aim(&classic->removed_gain, listen ? depth : -depth, length);
    if (classic->started) {
        follow_method(classic);
    } else {
        start_runner(classic, classic->heard);
    }
    classic->controls_changed = false;
    classic->started = true;
}

// Returns the input, delayed by the latency.
static float take_frame(KalmClassic* classic, float sample) {
    const float* window = history_push(&classic->input, admit_sample(sample));
    for (size_t i = 0; i < STREAM_COUNT; ++i) {
        InnerStream* stream = &classic->streams[i];
        resampler_advance(&stream->resampler);
        if (stream->resampler.ticked) {
            const float inner = resampler_down(&stream->resampler, window);
            history_push(&stream->input, inner);
            if (i == NARROW_STREAM) {
                noise_model_push(&classic->context.noise, inner);
            }
        }
    }
    return window[classic->latency_frames];
}

static float enhance_frame(KalmClassic* classic, float dry) {
    const float heard = runner_step(&classic->runners[classic->heard], dry);
    if (classic->change_frames == 0) {
        return heard;
    }
    const float coming = runner_step(&classic->runners[classic->heard ^ 1U], dry);
    const uint32_t left = --classic->change_frames;
    if (left == 0) {
        classic->heard ^= 1U;
        classic->controls_changed = true;
    }
    return left < classic->ramp_frames
               ? coming + (heard - coming) * ((float)left / (float)classic->ramp_frames)
               : heard;
}

void kalm_classic_process(KalmClassic* classic, const float* input, float* output,
                          size_t frame_count) {
    const FloatMode mode = float_mode_enter();
    for (size_t n = 0; n < frame_count; ++n) {
        if (classic->controls_changed) {
            apply_controls(classic);
        }
        const float dry = take_frame(classic, input[n]);
        const float removed = dry - enhance_frame(classic, dry);
        output[n] =
            ramp_next(&classic->dry_gain) * dry + ramp_next(&classic->removed_gain) * removed;
    }
    float_mode_leave(mode);
}
