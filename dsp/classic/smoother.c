// Doblinger's adaptive fixed-lag smoother, (9) to (14) and figure 1: the speech model is
// estimated from the smoother's own output.
//
// How we read the paper where it is silent or unclear:
// - The driving variance, on which the paper is silent, comes from Wu and Chen's recursion.
// - The lattice forgets by 1 − 2 / the block's length.
#include "ar_fit.h"
#include "ar_kalman.h"
#include "lattice.h"
#include "method.h"

enum {
    UPDATE_SAMPLES = 10, // between estimates, as in figure 2
};

// The paper does not say how it finds the driving variance. Taken from the output, like the
// coefficients, it shrinks at every turn of the loop, so it follows the innovations instead.
static const double drive_memory = 0.97;

typedef struct {
    const MethodContext* context;
    KalmSmootherEstimator estimator;
    unsigned order;
    size_t lag;
    size_t samples_to_update;
    ArKalman kalman;
    Lattice lattice;
    History output;
    float output_storage[HISTORY_STORAGE(SMOOTHER_MAX_BLOCK)];
    double storage[AR_KALMAN_STORAGE(SMOOTHER_MAX_LAG + 1 + SMOOTHER_MAX_NOISE_ORDER)];
} Smoother;

static size_t longest_delay(uint32_t rate_hz) {
    (void)rate_hz;
    return SMOOTHER_MAX_LAG;
}

static void update_noise(Smoother* method) {
    const NoiseModel* noise = &method->context->noise;
    ArKalman* kalman = &method->kalman;
    kalman->noise = noise_model_fit(noise, noise->steady.noise, 1, (unsigned)kalman->noise_size);
    kalman->white_variance = kalman->noise_size == 0 ? kalman->noise.drive_variance : 0;
}

static size_t start(void* state, const MethodContext* context, const ClassicControls* controls,
                    uint32_t rate_hz) {
    (void)rate_hz;
    Smoother* method = state;
    const size_t block = classic_controls_whole(controls, KALM_CLASSIC_SMOOTHER_BLOCK_SAMPLES);
    method->context = context;
    method->estimator = classic_controls_whole(controls, KALM_CLASSIC_SMOOTHER_ESTIMATOR);
    method->order = classic_controls_whole(controls, KALM_CLASSIC_SMOOTHER_SPEECH_ORDER);
    method->lag = classic_controls_whole(controls, KALM_CLASSIC_SMOOTHER_LAG_SAMPLES);
    method->samples_to_update = UPDATE_SAMPLES;
    ar_kalman_start(&method->kalman, context->level, method->storage,
                    method->lag < method->order ? method->order : method->lag + 1,
                    classic_controls_whole(controls, KALM_CLASSIC_SMOOTHER_NOISE_ORDER));
    // The lattice's samples are as old, on average, as the block's.
    lattice_start(&method->lattice, method->order, 1 - 2 / (double)block);
    history_start(&method->output, method->output_storage, block);
    update_noise(method);
    return method->lag;
}

static void feed_back(Smoother* method, float output) {
    KalmArModel* speech = &method->kalman.speech;
    if (method->estimator == KALM_SMOOTHER_LATTICE) {
        lattice_push(&method->lattice, output);
        lattice_model(&method->lattice, speech);
        return;
    }
    const float* block = history_push(&method->output, output);
    if (--method->samples_to_update == 0) {
        method->samples_to_update = UPDATE_SAMPLES;
        *speech = ar_fit_frame(method->context->level, block, method->output.length, method->order);
    }
}

static float step(void* state, float sample) {
    Smoother* method = state;
    ArKalman* kalman = &method->kalman;
    if (method->context->noise.frame_is_new) {
        update_noise(method);
    }
    ar_kalman_follow_drive(kalman, ar_kalman_implied_drive(kalman, ar_kalman_step(kalman, sample)),
                           drive_memory);
    const double drive_variance = kalman->speech.drive_variance;
    const float output = (float)kalman->state[method->lag];
    feed_back(method, output);
    kalman->speech.drive_variance = drive_variance;
    return output;
}

const Method smoother_method = {
    .paper_rate_hz = NOISE_RATE_HZ,
    .state_bytes = sizeof(Smoother),
    .first_control = KALM_CLASSIC_SMOOTHER_ESTIMATOR,
    .last_control = KALM_CLASSIC_SMOOTHER_BLOCK_SAMPLES,
    .noise_lead = NOISE_FRAME - 1,
    .longest_delay = longest_delay,
    .start = start,
    .step = step,
};
