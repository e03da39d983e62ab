#include "kalm.h"

#include "base/float_mode.h"
#include "display/readings.h"
#include "internal.h"
#include "noise/noise_types.h"
#include "stream/stream.h"

#include <math.h>
#include <stdlib.h>

enum {
    CONTROL_COUNT = KALM_KEEP_MUSIC + 1,
};

typedef enum {
    CONTROL_AMOUNT,
    CONTROL_SWITCH,
    CONTROL_CHOICE,
} ControlKind;

// Every range starts at 0.
static const struct {
    ControlKind kind;
    float maximum;
    float initial;
} control_ranges[CONTROL_COUNT] = {
    [KALM_REDUCTION_DB] = {CONTROL_AMOUNT, 60.0F, 60.0F},
    [KALM_TUNING_PERCENT] = {CONTROL_AMOUNT, 100.0F, 100.0F},
    [KALM_LOW_LATENCY] = {CONTROL_SWITCH, 1.0F, 0.0F},
    [KALM_LISTEN] = {CONTROL_SWITCH, 1.0F, 0.0F},
    [KALM_ENABLED] = {CONTROL_SWITCH, 1.0F, 1.0F},
    [KALM_NOISE_TYPE] = {CONTROL_CHOICE, NOISE_TYPE_COUNT - 1, KALM_NOISE_ANY},
    [KALM_ESTIMATOR] = {CONTROL_CHOICE, KALM_ESTIMATOR_LOOK_AHEAD, KALM_ESTIMATOR_LEARNED},
    [KALM_LEARN] = {CONTROL_SWITCH, 1.0F, 0.0F},
    [KALM_HOLD_PROFILE] = {CONTROL_SWITCH, 1.0F, 0.0F},
    [KALM_CLEAR_PROFILE] = {CONTROL_SWITCH, 1.0F, 0.0F},
    [KALM_DEREVERB_PERCENT] = {CONTROL_AMOUNT, 100.0F, 0.0F},
    [KALM_BLEED] = {CONTROL_SWITCH, 1.0F, 0.0F},
    [KALM_KEEP_MUSIC] = {CONTROL_SWITCH, 1.0F, 0.0F},
};

struct Kalm {
    float controls[CONTROL_COUNT];
    float depth; // the share of the noise that is taken out
    Stream stream;
};

const char* kalm_status_message(KalmStatus status) {
    switch (status) {
    case KALM_OK:
        return "success";
    case KALM_ERROR_RATE:
        return "the sample rate is outside 8000 to 192000 Hz";
    case KALM_ERROR_CHANNELS:
        return "the channel count is neither 1 nor 2";
    case KALM_ERROR_MEMORY:
        return "out of memory";
    case KALM_ERROR_PROFILE_DAMAGED:
        return "the noise profile is damaged";
    case KALM_ERROR_PROFILE_NEWER:
        return "the noise profile was saved by a newer version of Kalm";
    case KALM_ERROR_MODEL:
        return "a model's order, coefficient or variance, or the horizon, is out of range";
    case KALM_ERROR_MODELS_ALIKE:
        return "the two models share a pole, so no filter can tell them apart";
    case KALM_ERROR_MICROPHONES:
        return "the number of microphones is outside 2 to 8";
    }
    return "unknown status";
}

static bool is_on(const Kalm* kalm, KalmControl control) {
    return kalm->controls[control] > 0.0F;
}

static void apply_controls(Kalm* kalm) {
    const float* controls = kalm->controls;
    Stream* stream = &kalm->stream;
    const bool enabled = is_on(kalm, KALM_ENABLED);
    const bool listen = enabled && is_on(kalm, KALM_LISTEN);
    kalm->depth = enabled ? 1.0F - powf(10.0F, -0.05F * controls[KALM_REDUCTION_DB]) : 0.0F;
    const float sign = listen ? 1.0F : -1.0F;
    output_set_gains(&stream->output, listen ? 0.0F : 1.0F, sign * kalm->depth,
                     enabled ? sign : 0.0F);
    Settings settings = {
        .tuning_depth = controls[KALM_TUNING_PERCENT] / 100.0F,
        .noise_type = (KalmNoiseType)controls[KALM_NOISE_TYPE],
        .estimator = (KalmEstimator)controls[KALM_ESTIMATOR],
        .low_latency = is_on(kalm, KALM_LOW_LATENCY),
        .learn = is_on(kalm, KALM_LEARN),
        .hold_profile = is_on(kalm, KALM_HOLD_PROFILE),
        .dereverb = controls[KALM_DEREVERB_PERCENT] / 100.0F,
        .bleed = is_on(kalm, KALM_BLEED),
        .keep_music = is_on(kalm, KALM_KEEP_MUSIC),
    };
    if (settings.low_latency && settings.estimator == KALM_ESTIMATOR_LOOK_AHEAD) {
        settings.estimator = KALM_ESTIMATOR_LEARNED;
    }
    stream_set(stream, &settings);
}

static KalmStatus build(Kalm* kalm, double rate_hz, unsigned channel_count,
                        const KalmOptions* options) {
    if (!stream_init(&kalm->stream, rate_hz, channel_count, options)) {
        return KALM_ERROR_MEMORY;
    }
    for (size_t control = 0; control < CONTROL_COUNT; ++control) {
        kalm->controls[control] = control_ranges[control].initial;
    }
    apply_controls(kalm);
    kalm_reset(kalm);
    return KALM_OK;
}

KalmStatus kalm_new_with_options(double rate_hz, unsigned channel_count, const KalmOptions* options,
                                 Kalm** kalm) {
    *kalm = NULL;
    if (!(rate_hz >= KALM_MIN_RATE_HZ && rate_hz <= KALM_MAX_RATE_HZ)) {
        return KALM_ERROR_RATE;
    }
    if (channel_count < 1 || channel_count > KALM_MAX_CHANNELS) {
        return KALM_ERROR_CHANNELS;
    }
    Kalm* made = calloc(1, sizeof *made);
    if (made == NULL) {
        return KALM_ERROR_MEMORY;
    }
    const FloatMode mode = float_mode_enter();
    const KalmStatus status = build(made, rate_hz, channel_count, options);
    float_mode_leave(mode);
    if (status == KALM_OK) {
        *kalm = made;
    } else {
        kalm_free(made);
    }
    return status;
}

KalmStatus kalm_new(double rate_hz, unsigned channel_count, Kalm** kalm) {
    const KalmOptions options = {.level = kernel_level_best()};
    return kalm_new_with_options(rate_hz, channel_count, &options, kalm);
}

void kalm_free(Kalm* kalm) {
    if (kalm != NULL) {
        stream_release(&kalm->stream);
        free(kalm);
    }
}

void kalm_reset(Kalm* kalm) {
    stream_reset(&kalm->stream);
}

static float allowed_value(KalmControl control, float value) {
    const float clamped = value > 0.0F ? fminf(value, control_ranges[control].maximum) : 0.0F;
    switch (control_ranges[control].kind) {
    case CONTROL_SWITCH:
        return ceilf(clamped);
    case CONTROL_CHOICE:
        return roundf(clamped);
    case CONTROL_AMOUNT:
        break;
    }
    return clamped;
}

void kalm_set(Kalm* kalm, KalmControl control, float value) {
    if ((unsigned)control >= CONTROL_COUNT || isnan(value) || value == kalm->controls[control]) {
        return;
    }
    const FloatMode mode = float_mode_enter();
    const float allowed = allowed_value(control, value);
    if (allowed != kalm->controls[control]) {
        kalm->controls[control] = allowed;
        apply_controls(kalm);
        if (control == KALM_CLEAR_PROFILE && is_on(kalm, control)) {
            profile_clear(kalm->stream.profile);
        }
    }
    float_mode_leave(mode);
}

float kalm_get(const Kalm* kalm, KalmControl control) {
    return (unsigned)control < CONTROL_COUNT ? kalm->controls[control] : 0.0F;
}

void kalm_process(Kalm* kalm, const float* const* inputs, float* const* outputs,
                  size_t frame_count) {
    const FloatMode mode = float_mode_enter();
    stream_process(&kalm->stream, inputs, outputs, frame_count);
    float_mode_leave(mode);
}

uint32_t kalm_latency_frames(const Kalm* kalm) {
    const Output* output = &kalm->stream.output;
    return (uint32_t)output->paths[output->wanted].latency_frames;
}

float kalm_meter(const Kalm* kalm, KalmMeter meter) {
    const FloatMode mode = float_mode_enter();
    const float reading = readings_meter(&kalm->stream, kalm->depth, meter);
    float_mode_leave(mode);
    return reading;
}

void kalm_spectrum(const Kalm* kalm, KalmSpectrum* spectrum) {
    const FloatMode mode = float_mode_enter();
    readings_spectrum(&kalm->stream, kalm->depth, spectrum);
    float_mode_leave(mode);
}

size_t kalm_tones(const Kalm* kalm, KalmTone* tones, size_t capacity) {
    const FloatMode mode = float_mode_enter();
    const size_t count = readings_tones(&kalm->stream, tones, capacity);
    float_mode_leave(mode);
    return count;
}

size_t kalm_save_profile(Kalm* kalm, uint8_t bytes[KALM_MAX_PROFILE_BYTES]) {
    return profile_save(kalm->stream.profile, bytes);
}

KalmStatus kalm_load_profile(Kalm* kalm, const uint8_t* bytes, size_t size) {
    const KalmStatus status = profile_load(kalm->stream.profile, bytes, size);
    if (status == KALM_OK) {
        decisions_take_profile(&kalm->stream.decisions);
    }
    return status;
}
