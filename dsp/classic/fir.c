// Kim, Kwon and Kwon's receding-horizon FIR filter, designed anew for each frame from models that
// are estimated from the signal. The outputs of overlapping frames are crossfaded.
//
// How we read the paper where it is silent or unclear:
// - The orders are not given; 4 and 2 fit its horizon of 10.
// - (9) and (10) lack transposes on the left A⁻¹. We compute the same taps from polynomials.
// - When the two models are alike, the unbiased filter amplifies noise, so such a frame is filtered
//   as if the noise were white. The separator refuses models that share a pole.
#include "base/array.h"
#include "fir_design.h"
#include "method.h"

#include <math.h>

enum {
    MAX_TAPS = FIR_MAX_HORIZON + 1,
};

// Of a bin's power: what is left as speech where the noise estimate exceeds it.
static const float least_speech_share = 0.01F;

// r over the noise's driving variance, when the variances are measured.
static const double white_share = 0.01;

typedef struct {
    const MethodContext* context;
    ClassicControls controls;
    size_t horizon;
    size_t position; // samples since the newer frame began
    float older_taps[MAX_TAPS];
    float newer_taps[MAX_TAPS];
    History input;
    float input_storage[HISTORY_STORAGE(MAX_TAPS)];
    double scratch[FIR_DESIGN_SCRATCH(FIR_MAX_HORIZON)];
} Fir;

static size_t longest_delay(uint32_t rate_hz) {
    (void)rate_hz;
    return 0;
}

static size_t start(void* state, const MethodContext* context, const ClassicControls* controls,
                    uint32_t rate_hz) {
    Fir* method = state;
    const size_t horizon = classic_controls_whole(controls, KALM_CLASSIC_FIR_HORIZON_SAMPLES);
    const size_t shortest = classic_controls_whole(controls, KALM_CLASSIC_FIR_SPEECH_ORDER) +
                            classic_controls_whole(controls, KALM_CLASSIC_FIR_NOISE_ORDER) - 1;
    *method = (Fir){
        .context = context,
        .controls = *controls,
        .horizon = horizon > shortest ? horizon : shortest,
    };
    history_start(&method->input, method->input_storage, method->horizon + 1);
    return longest_delay(rate_hz);
}

static KalmArModel estimate_speech(const Fir* method) {
    const NoiseModel* noise = &method->context->noise;
    float power[NOISE_BINS];
    for (size_t bin = 0; bin < NOISE_BINS; ++bin) {
        const float excess = noise->power[bin] - noise->steady.noise[bin];
        const float least = least_speech_share * noise->power[bin];
        power[bin] = excess > least ? excess : least;
    }
    return noise_model_fit(
        noise, power, 1, classic_controls_whole(&method->controls, KALM_CLASSIC_FIR_SPEECH_ORDER));
}

// False when the filter would amplify white noise, as it must when the two models are alike.
static bool design(Fir* method, const KalmArModel* speech, unsigned noise_order) {
    const NoiseModel* noise = &method->context->noise;
    FirProblem problem = {
        .wanted = *speech,
        .other = noise_model_fit(noise, noise->steady.noise, 1, noise_order),
        .white_variance = 1,
        .horizon = method->horizon,
    };
    if (classic_controls_whole(&method->controls, KALM_CLASSIC_FIR_ESTIMATE_DRIVES)) {
        problem.white_variance = white_share * problem.other.drive_variance;
    } else {
        problem.wanted.drive_variance =
            pow(10, method->controls.values[KALM_CLASSIC_FIR_SPEECH_DRIVE_DB] / 10.0);
        problem.other.drive_variance =
            pow(10, method->controls.values[KALM_CLASSIC_FIR_NOISE_DRIVE_DB] / 10.0);
    }
    double taps[MAX_TAPS];
    if (!fir_design(&problem, method->scratch, taps)) {
        return false;
    }
    double energy = 0;
    for (size_t i = 0; i <= method->horizon; ++i) {
        energy += taps[i] * taps[i];
    }
    if (energy > 1 && noise_order > 0) {
        return false;
    }
    for (size_t i = 0; i <= method->horizon; ++i) {
        method->newer_taps[i] = (float)taps[i];
    }
    return true;
}

static void begin_frame(Fir* method) {
    method->position = 0;
    memcpy(method->older_taps, method->newer_taps, sizeof method->older_taps);
    const KalmArModel speech = estimate_speech(method);
    // White noise has no poles to share, and its filter never amplifies it.
    if (!design(method, &speech,
                classic_controls_whole(&method->controls, KALM_CLASSIC_FIR_NOISE_ORDER))) {
        design(method, &speech, 0);
    }
}

static float step(void* state, float sample) {
    Fir* method = state;
    const MethodContext* context = method->context;
    if (context->noise.frame_is_new) {
        begin_frame(method);
    }
    const float* window = history_push(&method->input, sample);
    const size_t count = method->horizon + 1;
    const float older = KERNEL_CALL(context->level, array_dot, window, method->older_taps, count);
    const float newer = KERNEL_CALL(context->level, array_dot, window, method->newer_taps, count);
    return older + noise_model_crossfade(&context->noise, method->position++) * (newer - older);
}

const Method fir_method = {
    .paper_rate_hz = NOISE_RATE_HZ,
    .state_bytes = sizeof(Fir),
    .first_control = KALM_CLASSIC_FIR_HORIZON_SAMPLES,
    .last_control = KALM_CLASSIC_FIR_ESTIMATE_DRIVES,
    .noise_lead = NOISE_FRAME - 1,
    .longest_delay = longest_delay,
    .start = start,
    .step = step,
};
