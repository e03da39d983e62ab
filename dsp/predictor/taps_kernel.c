#include "taps.h"

#include "base/simd.h"

enum {
    FRAME_FLOATS = 2 * BAND_BINS,
    TAP_FLOATS = 3 * BAND_BINS,
};

static const float weight_drift = 0.4F; // a large weight may change by more than a small one
static const float greatest_variance = 1e3F;

// One band of a filter and of its reference.
typedef struct {
    float* state;
    const float* ring;
    const float* ring_end;
    const float* first_frame;
    size_t tap_count;
} Band;

static Band band_after(const Band* previous, const DelayLine* line, size_t index) {
    const size_t tap_count = reach_taps(&line->reach, index);
    const size_t depth = line->reach.first_age + tap_count;
    const float* ring = previous->ring_end;
    return (Band){
        previous->state + TAP_FLOATS * previous->tap_count, ring, ring + FRAME_FLOATS * depth,
        ring + FRAME_FLOATS * delay_line_slot(line, line->reach.first_age, depth), tap_count};
}

static const float* older(const Band* band, const float* frame) {
    return frame + FRAME_FLOATS == band->ring_end ? band->ring : frame + FRAME_FLOATS;
}

void KERNEL(taps_predict)(const Taps* taps, const DelayLine* line, const Prediction* prediction) {
    Band band = {.state = taps->state, .ring_end = line->rings};
    for (size_t index = 0; index < line->reach.band_count; ++index) {
        band = band_after(&band, line, index);
        for (size_t k = 0; k < BAND_BINS; k += VEC_WIDTH) {
            Vec real = vec_splat(0.0F);
            Vec imaginary = real;
            Vec variance = real;
            const float* frame = band.first_frame;
            for (size_t tap = 0; tap < band.tap_count; ++tap, frame = older(&band, frame)) {
                const float* state = band.state + TAP_FLOATS * tap + k;
                const Vec w_re = vec_load(state);
                const Vec w_im = vec_load(state + BAND_BINS);
                const Vec u_re = vec_load(frame + k);
                const Vec u_im = vec_load(frame + BAND_BINS + k);
                real += w_re * u_re - w_im * u_im;
                imaginary += w_re * u_im + w_im * u_re;
                variance += vec_load(state + 2 * BAND_BINS) * (u_re * u_re + u_im * u_im);
            }
            const size_t bin = index * BAND_BINS + k;
            vec_store(prediction->bins.real + bin, real);
            vec_store(prediction->bins.imaginary + bin, imaginary);
            vec_store(prediction->variance + bin, variance);
        }
    }
}

void KERNEL(taps_update)(const Taps* taps, const DelayLine* line, const Innovation* innovation) {
    const Innovation given = *innovation;
    Band band = {.state = taps->state, .ring_end = line->rings};
    for (size_t index = 0; index < taps->reach.band_count; ++index) {
        band = band_after(&band, line, index);
        for (size_t k = 0; k < BAND_BINS; k += VEC_WIDTH) {
            const size_t bin = index * BAND_BINS + k;
            const Vec precision = vec_load(given.precision + bin);
            const Vec e_re = precision * vec_load(given.error.real + bin);
            const Vec e_im = precision * vec_load(given.error.imaginary + bin);
            const float* frame = band.first_frame;
            float prior = given.prior;
            for (size_t tap = 0; tap < band.tap_count; ++tap, frame = older(&band, frame)) {
                float* state = band.state + TAP_FLOATS * tap + k;
                const Vec u_re = vec_load(frame + k);
                const Vec u_im = vec_load(frame + BAND_BINS + k);
                Vec p = vec_load(state + 2 * BAND_BINS);
                // The gain is K = p u* / S. Then w += K e, and p -= K u p.
                const Vec w_re = vec_load(state) + p * (u_re * e_re + u_im * e_im);
                const Vec w_im = vec_load(state + BAND_BINS) + p * (u_re * e_im - u_im * e_re);
                p -= p * (p * (u_re * u_re + u_im * u_im) * precision);
                p += given.drift * (weight_drift * (w_re * w_re + w_im * w_im) + prior - p);
                vec_store(state, w_re);
                vec_store(state + BAND_BINS, w_im);
                vec_store(state + 2 * BAND_BINS, vec_at_most(p, greatest_variance));
                prior *= given.prior_decay;
            }
        }
    }
}

void KERNEL(prediction_add)(const Prediction* part, float gain, size_t count,
                            const Prediction* sum) {
    const float* const sources[] = {part->bins.real, part->bins.imaginary, part->variance};
    float* const targets[] = {sum->bins.real, sum->bins.imaginary, sum->variance};
    for (size_t i = 0; i < 3; ++i) {
        for (size_t k = 0; k < count; k += VEC_WIDTH) {
            vec_store(targets[i] + k, vec_load(targets[i] + k) + gain * vec_load(sources[i] + k));
        }
    }
}
