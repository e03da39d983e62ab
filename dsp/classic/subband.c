// Wu and Chen 1998, section III: a tree of quadrature mirror filters, and a low-order adaptive
// Kalman filter in each band.
//
// How we read the paper where it is silent or unclear:
// - The 16-tap prototype is not printed. Ours follows Johnston's criterion.
// - The noise, which the paper measures in pauses, comes from a slower version of Roy and Paliwal's
//   tracker, as it does for smoother and fir.
// - LMS has a step of 0.05, and the band's recent power added to its norm.
// - The driving variance is kept above 3 % of the noise's; at 0 it could never rise again.
// - In (18), σw²/σe² must be σe². The filter then equals state augmentation with one sample of
//   smoothing, as (21) says.
#include "band_filter.h"
#include "filter_tree.h"
#include "method.h"

typedef struct {
    const MethodContext* context;
    FilterTree tree;
    BandFilter bands[SUBBAND_MAX_BANDS];
    float responses[SUBBAND_MAX_BANDS][NOISE_BINS]; // each band's power response
} Subband;

static size_t longest_delay(uint32_t rate_hz) {
    (void)rate_hz;
    return filter_tree_delay(QMF_TAPS, SUBBAND_MAX_BANDS) + SUBBAND_MAX_BANDS;
}

static float response(const MethodContext* context, size_t band_count, size_t band, size_t bin) {
    float power = 1;
    for (size_t bit = band_count / 2; bit > 0; bit /= 2, bin *= 2) {
        const size_t mirror = filter_tree_leaf(band) & bit ? NOISE_FRAME / 2 : 0;
        power *= context->qmf_power[(bin + mirror) % NOISE_FRAME];
    }
    return power;
}

static void update_noise(Subband* method) {
    const NoiseModel* noise = &method->context->noise;
    const size_t band_count = method->tree.band_count;
    for (size_t band = 0; band < band_count; ++band) {
        float power[NOISE_BINS];
        for (size_t bin = 0; bin < NOISE_BINS; ++bin) {
            power[bin] = noise->steady.noise[bin] * method->responses[band][bin];
        }
        BandFilter* filter = &method->bands[band];
        const KalmArModel model =
            noise_model_fit(noise, power, band_count, band_filter_noise_order(&filter->settings));
        band_filter_set_noise(filter, &model, noise_model_fit(noise, power, 1, 0).drive_variance);
    }
}

static size_t start(void* state, const MethodContext* context, const ClassicControls* controls,
                    uint32_t rate_hz) {
    (void)rate_hz;
    Subband* method = state;
    const size_t band_count = classic_controls_whole(controls, KALM_CLASSIC_SUBBAND_BANDS);
    const BandSettings settings = {
        .noise_kind = classic_controls_whole(controls, KALM_CLASSIC_SUBBAND_NOISE),
        .order = classic_controls_whole(controls, KALM_CLASSIC_SUBBAND_ORDER),
        .beta = controls->values[KALM_CLASSIC_SUBBAND_BETA_PERCENT] / 100.0,
        .alpha = controls->values[KALM_CLASSIC_SUBBAND_ALPHA_PERCENT] / 100.0,
    };
    method->context = context;
    filter_tree_start(&method->tree, context->level, context->qmf, QMF_TAPS, band_count);
    for (size_t band = 0; band < band_count; ++band) {
        band_filter_start(&method->bands[band], context->level, &settings);
        for (size_t bin = 0; bin < NOISE_BINS; ++bin) {
            method->responses[band][bin] = response(context, band_count, band, bin);
        }
    }
    update_noise(method);
    return filter_tree_delay(QMF_TAPS, band_count) + band_count * band_filter_delay(&settings);
}

static float step(void* state, float sample) {
    Subband* method = state;
    FilterTree* tree = &method->tree;
    if (method->context->noise.frame_is_new) {
        update_noise(method);
    }
    if (filter_tree_push(tree, sample)) {
        for (size_t band = 0; band < tree->band_count; ++band) {
            tree->bands[band] = band_filter_step(&method->bands[band], tree->bands[band]);
        }
    }
    return filter_tree_pull(tree);
}

const Method subband_method = {
    .paper_rate_hz = NOISE_RATE_HZ,
    .state_bytes = sizeof(Subband),
    .first_control = KALM_CLASSIC_SUBBAND_BANDS,
    .last_control = KALM_CLASSIC_SUBBAND_ALPHA_PERCENT,
    .noise_lead = NOISE_FRAME - 1,
    .longest_delay = longest_delay,
    .start = start,
    .step = step,
};
