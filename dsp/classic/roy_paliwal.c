// Roy and Paliwal 2021, section 3. A frame is filtered as it leaves the noise model's window, two
// Kalman steps to a sample, so only the estimation happens at once.
//
// How we read the paper where it is silent or unclear:
// - The tuned gain is fed back into the whole state; the covariance keeps the plain gain.
// - Overlapping frames each have a filter, started from the one before, and are crossfaded. Other
//   readings of these two points move sp05's PESQ by 0.03 at most.
// - "|IDFT|" is taken as printed, which rectifies the noise estimate; rp_rectify_noise turns that
//   off.
// - The noise variance is corrected for the Hamming window's loss of 4 dB.
// - Presence is capped at 0.99, not only when it rounds to 1. The first frame that is not digitally
//   silent counts as noise, so speech at the very start is damaged.
// - K − J1 is kept from going negative, and so is 0 in pauses and weak speech.
#include "roy_paliwal.h"

#include "ar_fit.h"
#include "speech/lpc.h"

#include <math.h>

static size_t longest_delay(uint32_t rate_hz) {
    (void)rate_hz;
    return 0;
}

static size_t start(void* state, const MethodContext* context, const ClassicControls* controls,
                    uint32_t rate_hz) {
    RoyPaliwal* method = state;
    method->context = context;
    method->speech_order = classic_controls_whole(controls, KALM_CLASSIC_RP_SPEECH_ORDER);
    method->whitening_order = classic_controls_whole(controls, KALM_CLASSIC_RP_WHITENING_ORDER);
    method->rectify_noise = classic_controls_whole(controls, KALM_CLASSIC_RP_RECTIFY_NOISE);
    tuned_filter_start(&method->filter, &context->noise, context->level,
                       classic_controls_whole(controls, KALM_CLASSIC_RP_TUNING),
                       method->speech_order);
    return longest_delay(rate_hz);
}

// Applies (35) to the latest frame, and returns the noise variance of (34).
static double whiten(const RoyPaliwal* method, float whitened[NOISE_FRAME]) {
    const MethodContext* context = method->context;
    float* noise = noise_model_waveform(&context->noise);
    if (method->rectify_noise) {
        for (size_t i = 0; i < NOISE_FRAME; ++i) {
            noise[i] = fabsf(noise[i]);
        }
    }
    double autocorrelation[RP_MAX_WHITENING_ORDER + 1];
    double taps[RP_MAX_WHITENING_ORDER + 1];
    ar_autocorrelate(context->level, noise, NOISE_FRAME, method->whitening_order, autocorrelation);
    lpc_levinson(autocorrelation, method->whitening_order, taps);

    const float* input = history_window(&context->noise.input);
    memcpy(whitened, input, NOISE_FRAME * sizeof *input);
    for (size_t lag = 1; lag <= method->whitening_order; ++lag) {
        const float tap = (float)taps[lag];
        for (size_t i = 0; i < NOISE_FRAME; ++i) {
            whitened[i] += tap * input[i + lag];
        }
    }
    return autocorrelation[0];
}

static float step(void* state, float sample) {
    RoyPaliwal* method = state;
    if (method->context->noise.frame_is_new) {
        float whitened[NOISE_FRAME];
        const double noise_variance = whiten(method, whitened);
        const KalmArModel speech =
            ar_fit_frame(method->context->level, whitened, NOISE_FRAME, method->speech_order);
        tuned_filter_begin_frame(&method->filter, &speech, noise_variance);
    }
    return tuned_filter_step(&method->filter, sample);
}

const Method roy_paliwal_method = {
    .paper_rate_hz = NOISE_RATE_HZ,
    .state_bytes = sizeof(RoyPaliwal),
    .first_control = KALM_CLASSIC_RP_TUNING,
    .last_control = KALM_CLASSIC_RP_RECTIFY_NOISE,
    .noise_lead = NOISE_FRAME - 1,
    .longest_delay = longest_delay,
    .start = start,
    .step = step,
};
