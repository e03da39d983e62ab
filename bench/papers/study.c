// The papers' oracles and traces, which need the clean speech or a look inside a method, and the
// separator. bench/papers/classic.py loads them. Signals are at 8 kHz, and come out undelayed, so
// each must end in a frame of silence. False means that memory ran out or the models were refused.
#include "classic/ar_fit.h"
#include "classic/band_filter.h"
#include "classic/filter_tree.h"
#include "classic/lattice.h"
#include "classic/roy_paliwal.h"

#include <stdlib.h>

#define STUDY_API __attribute__((visibility("default")))

// Each of these writes three rows of `count`: the output, the gain and the speech flag.
STUDY_API bool study_trace(const float* noisy, size_t count, float* rows);
STUDY_API bool study_oracle(const float* noisy, const float* clean, const float* noise,
                            size_t count, float* rows);

// Wu and Chen's ideal case: the speech model follows the clean band, and the noise is known.
STUDY_API bool study_ideal_bands(const float* noisy, const float* clean, const float* noise,
                                 size_t count, size_t band_count, size_t order, size_t noise_kind,
                                 float* output);

// Each model is its driving variance followed by its coefficients. Writes two rows.
STUDY_API bool study_separate(const float* mixture, const float* first, const float* second,
                              const float* white_variance, size_t count, size_t first_order,
                              size_t second_order, size_t horizon, float* rows);

enum {
    ORACLE_ORDER = 10,
};

static const double ideal_forgetting = 0.95;

typedef struct {
    MethodContext context;
    RoyPaliwal roy_paliwal;
    FilterTree trees[2];
    BandFilter bands[SUBBAND_MAX_BANDS];
    Lattice lattices[SUBBAND_MAX_BANDS];
} Study;

static bool finish(Study* study, bool succeeded) {
    if (study != NULL) {
        noise_model_release(&study->context.noise);
        free(study);
    }
    return succeeded;
}

static Study* study_new(void) {
    Study* study = calloc(1, sizeof *study);
    if (study != NULL && !method_context_init(&study->context, kernel_level_best())) {
        finish(study, false);
        return NULL;
    }
    return study;
}

static void record(const TunedFilter* filter, float output, size_t count, float* column) {
    column[0] = output;
    column[count] = filter->latest.gain;
    column[2 * count] = filter->latest.is_speech;
}

bool study_trace(const float* noisy, size_t count, float* rows) {
    Study* study = study_new();
    if (study == NULL) {
        return false;
    }
    const ClassicControls controls = classic_controls_default();
    const size_t lead = roy_paliwal_method.noise_lead;
    roy_paliwal_method.start(&study->roy_paliwal, &study->context, &controls, NOISE_RATE_HZ);
    for (size_t n = 0; n < count; ++n) {
        noise_model_push(&study->context.noise, noisy[n]);
        const float output =
            roy_paliwal_method.step(&study->roy_paliwal, n < lead ? 0 : noisy[n - lead]);
        record(&study->roy_paliwal.filter, output, count, rows + (n < lead ? 0 : n - lead));
    }
    return finish(study, true);
}

bool study_oracle(const float* noisy, const float* clean, const float* noise, size_t count,
                  float* rows) {
    Study* study = study_new();
    if (study == NULL) {
        return false;
    }
    const KernelLevel level = study->context.level;
    TunedFilter* filter = &study->roy_paliwal.filter;
    tuned_filter_start(filter, &study->context.noise, level, KALM_GAIN_TUNING_NONE, ORACLE_ORDER);
    for (size_t n = 0; n + NOISE_FRAME <= count; ++n) {
        if (n % NOISE_HOP == 0) {
            const KalmArModel speech = ar_fit_frame(level, clean + n, NOISE_FRAME, ORACLE_ORDER);
            tuned_filter_begin_frame(filter, &speech,
                                     ar_fit_frame(level, noise + n, NOISE_FRAME, 0).drive_variance);
        }
        record(filter, tuned_filter_step(filter, noisy[n]), count, rows + n);
    }
    return finish(study, true);
}

// Fits each band's noise over the whole signal. `scratch` holds `count` samples.
static void measure_noise(Study* study, const float* noise, size_t count, float* scratch) {
    FilterTree* tree = &study->trees[0];
    const size_t length = count / tree->band_count;
    for (size_t n = 0; n < count; ++n) {
        const bool is_new = filter_tree_push(tree, noise[n]);
        for (size_t band = 0; is_new && band < tree->band_count; ++band) {
            scratch[band * length + n / tree->band_count] = tree->bands[band];
        }
        filter_tree_pull(tree);
    }
    for (size_t band = 0; band < tree->band_count; ++band) {
        BandFilter* filter = &study->bands[band];
        const float* samples = scratch + band * length;
        const KalmArModel model =
            ar_fit_frame(tree->level, samples, length, band_filter_noise_order(&filter->settings));
        band_filter_set_noise(filter, &model,
                              ar_fit_frame(tree->level, samples, length, 0).drive_variance);
    }
}

static void start_trees(Study* study, size_t band_count) {
    for (size_t i = 0; i < 2; ++i) {
        filter_tree_start(&study->trees[i], study->context.level, study->context.qmf, QMF_TAPS,
                          band_count);
    }
}

bool study_ideal_bands(const float* noisy, const float* clean, const float* noise, size_t count,
                       size_t band_count, size_t order, size_t noise_kind, float* output) {
    Study* study = study_new();
    if (study == NULL) {
        return false;
    }
    const BandSettings settings = {.noise_kind = noise_kind, .order = order};
    for (size_t band = 0; band < band_count; ++band) {
        band_filter_start(&study->bands[band], study->context.level, &settings);
        lattice_start(&study->lattices[band], order, ideal_forgetting);
    }
    start_trees(study, band_count);
    measure_noise(study, noise, count, output);
    start_trees(study, band_count);
    const size_t delay =
        filter_tree_delay(QMF_TAPS, band_count) + band_count * band_filter_delay(&settings);
    for (size_t n = 0; n < count; ++n) {
        filter_tree_push(&study->trees[1], clean[n]);
        const bool is_new = filter_tree_push(&study->trees[0], noisy[n]);
        for (size_t band = 0; is_new && band < band_count; ++band) {
            float* sample = &study->trees[0].bands[band];
            lattice_push(&study->lattices[band], study->trees[1].bands[band]);
            lattice_model(&study->lattices[band], &study->bands[band].kalman.speech);
            *sample = band_filter_step(&study->bands[band], *sample);
        }
        filter_tree_pull(&study->trees[1]);
        output[n < delay ? 0 : n - delay] = filter_tree_pull(&study->trees[0]);
    }
    return finish(study, true);
}

static KalmArModel unpack(const float* values, size_t order) {
    KalmArModel model = {.order = order, .drive_variance = values[0]};
    for (size_t i = 0; i < order; ++i) {
        model.coefficients[i] = values[i + 1];
    }
    return model;
}

bool study_separate(const float* mixture, const float* first, const float* second,
                    const float* white_variance, size_t count, size_t first_order,
                    size_t second_order, size_t horizon, float* rows) {
    const KalmArModel models[2] = {unpack(first, first_order), unpack(second, second_order)};
    KalmSeparator* separator = NULL;
    if (kalm_separator_new(&models[0], &models[1], *white_variance, horizon, &separator) !=
        KALM_OK) {
        return false;
    }
    kalm_separator_process(separator, mixture, rows, rows + count, count);
    kalm_separator_free(separator);
    return true;
}
