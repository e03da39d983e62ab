// The band layers, a frame at a time. Going back, each is worked out again, which is quicker than
// fetching its results from memory.
#include "training.h"

#include "units_slopes.h"

#include <stdalign.h>

enum {
    BANDS = BAND_COUNT,
    WIDTH = BAND_WIDTH,
    // The routes' slope needs whole vectors.
    PADDED_BANDS = 32,
};

static void transpose(size_t rows, size_t columns, const void* matrix, size_t stride,
                      void* result) {
    for (size_t row = 0; row < rows; ++row) {
        for (size_t column = 0; column < columns; ++column) {
            ((float*)result)[column * stride + row] =
                ((const float*)matrix)[row * columns + column];
        }
    }
}

static inline void prefetch(const void* start, size_t bytes) {
    for (size_t at = 0; at < bytes; at += 64) {
        __builtin_prefetch((const char*)start + at, 0, 2);
    }
}

void KERNEL(entry_forward)(size_t frame_count, const EntryWeights* weights, const CellCues* cues,
                           BandRows* features) {
    for (size_t frame = 0; frame < frame_count; ++frame) {
        bands_enter(weights, cues + frame, features + frame);
    }
}

void KERNEL(entry_backward)(size_t frame_count, const CellCues* cues,
                            const BandRows* features_slope, EntryWeights* weights_slope) {
    for (size_t frame = 0; frame < frame_count; ++frame) {
        matrix_transposed_product(BAND_CUE_COUNT, BANDS, WIDTH, cues + frame,
                                  features_slope + frame, weights_slope->matrix,
                                  weights_slope->matrix);
        for (size_t band = 0; band < BANDS; ++band) {
            for (size_t i = 0; i < WIDTH; i += VEC_WIDTH) {
                add_to(weights_slope->biases.bands[band] + i,
                       vec_load(features_slope[frame].bands[band] + i));
            }
        }
    }
}

void KERNEL(block_forward)(size_t frame_count, const BandBlockWeights* weights,
                           const BandRows* inputs, BandRows* means, BandRows* outputs) {
    for (size_t frame = 0; frame < frame_count; ++frame) {
        bands_step(weights, inputs + frame, means + frame, means + frame + 1, outputs + frame);
    }
}

typedef struct {
    // Transposed weights.
    alignas(64) float gates[BAND_GATE_COUNT][WIDTH];
    float mix[WIDTH][WIDTH];
    float tell[WIDTH][WIDTH];
    // Carried from frame to frame.
    BandRows means_slope;
    float routes_slope[BANDS][PADDED_BANDS];
    float told_transposed[WIDTH][PADDED_BANDS];
} BlockWork;

static void block_frame_backward(const BandBlockWeights* weights, const BandRows* inputs,
                                 const BandRows* means, const BandRows* slope, BlockWork* work,
                                 BandRows* inputs_slope, BandBlockWeights* sums) {
    alignas(64) BandRows normal;
    alignas(64) BandRows units;
    alignas(64) BandRows told_slope;
    alignas(64) BandRows rows;
    alignas(64) BandGates gates;
    float factors[BANDS];
    bands_normalise(inputs, &normal, factors);
    matrix_product(BANDS, WIDTH, BAND_GATE_COUNT, &normal, weights->gates, NULL, &gates);
    matrix_transposed_product(BANDS, BANDS, WIDTH, weights->routes, slope, NULL, &told_slope);
    matrix_product(BANDS, WIDTH, WIDTH, slope, work->mix, NULL, &rows);
    matrix_product(BANDS, WIDTH, WIDTH, &told_slope, work->tell, &rows, &rows);
    for (size_t b = 0; b < BANDS; ++b) {
        units_row_backward(WIDTH, (UnitsRow){gates.bands[b], weights->biases.bands[b],
                                             means[0].bands[b], means[1].bands[b], rows.bands[b],
                                             units.bands[b], work->means_slope.bands[b],
                                             gates.bands[b], sums->biases.bands[b]});
    }
    matrix_transposed_product(WIDTH, BANDS, WIDTH, &units, slope, sums->mix, sums->mix);
    matrix_transposed_product(WIDTH, BANDS, WIDTH, &units, &told_slope, sums->tell, sums->tell);
    matrix_product(BANDS, WIDTH, WIDTH, &units, weights->tell, NULL, &rows);
    transpose(BANDS, WIDTH, &rows, PADDED_BANDS, work->told_transposed);
    matrix_product(BANDS, WIDTH, PADDED_BANDS, slope, work->told_transposed, work->routes_slope,
                   work->routes_slope);
    matrix_transposed_product(WIDTH, BANDS, BAND_GATE_COUNT, &normal, &gates, sums->gates,
                              sums->gates);
    matrix_product(BANDS, BAND_GATE_COUNT, WIDTH, &gates, work->gates, NULL, &rows);
    for (size_t b = 0; b < BANDS; ++b) {
        normalise_row_backward(WIDTH, normal.bands[b], factors[b], rows.bands[b], slope->bands[b],
                               inputs_slope->bands[b]);
    }
}

void KERNEL(block_backward)(size_t frame_count, const BandBlockWeights* weights,
                            const BandRows* inputs, const BandRows* means,
                            const BandRows* outputs_slope, BandRows* inputs_slope,
                            BandBlockWeights* weights_slope) {
    BlockWork work = {0};
    transpose(WIDTH, BAND_GATE_COUNT, weights->gates, WIDTH, work.gates);
    transpose(WIDTH, WIDTH, weights->mix, WIDTH, work.mix);
    transpose(WIDTH, WIDTH, weights->tell, WIDTH, work.tell);
    for (size_t frame = frame_count; frame-- > 0;) {
        if (frame > 0) {
            prefetch(inputs + frame - 1, sizeof *inputs);
            prefetch(means + frame - 1, sizeof *means);
            prefetch(outputs_slope + frame - 1, sizeof *outputs_slope);
        }
        block_frame_backward(weights, inputs + frame, means + frame, outputs_slope + frame, &work,
                             inputs_slope + frame, weights_slope);
    }
    for (size_t band = 0; band < BANDS; ++band) {
        for (size_t other = 0; other < BANDS; ++other) {
            weights_slope->routes[band][other] += work.routes_slope[band][other];
        }
    }
}

void KERNEL(exit_forward)(size_t frame_count, size_t outlook, const ExitWeights* weights,
                          const BandRows* features, Advice* advice) {
    const size_t age = outlook_ages((Outlook)outlook).recalled;
    for (size_t frame = 0; frame < frame_count; ++frame) {
        const BandRows* newest = features + frame + OUTLOOK_FRAME_COUNT - 1;
        bands_exit(weights, newest, newest - age, advice + frame);
    }
}

void KERNEL(exit_backward)(size_t frame_count, size_t outlook, const ExitWeights* weights,
                           const BandRows* features, const Advice* advice_slope,
                           BandRows* features_slope, ExitWeights* sums) {
    const size_t age = outlook_ages((Outlook)outlook).recalled;
    alignas(64) float newest[EXIT_WIDTH][WIDTH];
    alignas(64) float recalled[EXIT_WIDTH][WIDTH];
    alignas(64) float advice[BAND_ADVICE_COUNT][EXIT_WIDTH];
    transpose(WIDTH, EXIT_WIDTH, weights->newest, WIDTH, newest);
    transpose(WIDTH, EXIT_WIDTH, weights->recalled, WIDTH, recalled);
    transpose(EXIT_WIDTH, BAND_ADVICE_COUNT, weights->advice, EXIT_WIDTH, advice);
    for (size_t frame = 0; frame < frame_count; ++frame) {
        const size_t at = frame + OUTLOOK_FRAME_COUNT - 1;
        alignas(64) ExitRows hidden;
        alignas(64) ExitRows slope;
        bands_exit_hidden(weights, features + at, features + at - age, &hidden);
        matrix_transposed_product(EXIT_WIDTH, BANDS, BAND_ADVICE_COUNT, &hidden,
                                  advice_slope + frame, sums->advice, sums->advice);
        matrix_product(BANDS, BAND_ADVICE_COUNT, EXIT_WIDTH, advice_slope + frame, advice, NULL,
                       &slope);
        for (size_t band = 0; band < BANDS; ++band) {
            for (size_t i = 0; i < EXIT_WIDTH; i += VEC_WIDTH) {
                const Vec zero = vec_splat(0.0F);
                const Vec passed = vec_if_above(vec_load(hidden.bands[band] + i), zero,
                                                vec_load(slope.bands[band] + i), zero);
                vec_store(slope.bands[band] + i, passed);
                add_to(sums->biases.bands[band] + i, passed);
            }
        }
        matrix_transposed_product(WIDTH, BANDS, EXIT_WIDTH, features + at, &slope, sums->newest,
                                  sums->newest);
        matrix_transposed_product(WIDTH, BANDS, EXIT_WIDTH, features + at - age, &slope,
                                  sums->recalled, sums->recalled);
        matrix_product(BANDS, EXIT_WIDTH, WIDTH, &slope, newest, features_slope + at,
                       features_slope + at);
        matrix_product(BANDS, EXIT_WIDTH, WIDTH, &slope, recalled, features_slope + at - age,
                       features_slope + at - age);
    }
}
