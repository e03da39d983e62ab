#include "cues.h"

#include "base/array.h"
#include "base/simd.h"

enum {
    // About 125 Hz to 4 kHz, which every rate has.
    FIRST_LEVEL_BIN = 4,
    LEVEL_BIN_COUNT = 124,
    VOICING_WIDTH = 16,
};

static const float level_frames = 190.0F;
static const float oldest_frames = 1000.0F;
static const float least_power = 1e-30F;

// Brings ratios of -17 to +17 dB to -1 to 1.
static Vec compress(Vec ratio) {
    return 0.25F * vec_log(ratio);
}

static void describe_bins(Cues* cues, const Analyser* analyser) {
    float(*rows)[MODELLED_BIN_COUNT] = cues->bins.rows;
    for (size_t k = 0; k < cues->bin_count; k += VEC_WIDTH) {
        const float* power = analyser->power + k;
        const Vec ripple =
            (vec_load(power) + least_power) / (0.2F * vec_load_sum_of_five(power) + least_power);
        vec_store(rows[BIN_CUE_WHITENED_BEFORE] + k, vec_load(rows[BIN_CUE_WHITENED] + k));
        vec_store(rows[BIN_CUE_WHITENED] + k, compress(vec_load(analyser->whitened + k) + 0.05F));
        vec_store(rows[BIN_CUE_FIRST_PASS] + k,
                  compress(vec_load(analyser->first_pass + k) + 0.02F));
        vec_store(rows[BIN_CUE_COMB] + k, 4.0F * vec_load(analyser->harmonics.comb + k));
        vec_store(rows[BIN_CUE_RIPPLE] + k, vec_log(ripple + 0.1F));
        vec_store(rows[BIN_CUE_ENVELOPE] + k, compress(vec_load(analyser->envelope.power + k)));
    }
    const size_t bytes = (cues->bin_count - 1) * sizeof(float);
    memcpy(rows[BIN_CUE_WHITENED_BELOW] + 1, rows[BIN_CUE_WHITENED], bytes);
    memcpy(rows[BIN_CUE_WHITENED_ABOVE], rows[BIN_CUE_WHITENED] + 1, bytes);
}

static void average(const float* bins, size_t count, float beyond, float* bands) {
    float whole[MODELLED_BIN_COUNT];
    memcpy(whole, bins, count * sizeof(float));
    for (size_t k = count; k < MODELLED_BIN_COUNT; ++k) {
        whole[k] = beyond;
    }
    bands_average(whole, bands);
}

static void describe_bands(Cues* cues, const Analyser* analyser) {
    float* power = cues->frame + CUE_POWER;
    float* whitened = cues->frame + CUE_WHITENED;
    average(analyser->power, cues->bin_count, 0.0F, power);
    average(analyser->whitened, cues->bin_count, 1.0F, whitened);
    const float scale = 50.0F * LEVEL_BIN_COUNT / (cues->level * cues->level + least_power);
    for (size_t band = 0; band < BAND_COUNT; band += VEC_WIDTH) {
        const Vec relative = vec_at_most(scale * vec_load(power + band), 1e6F);
        vec_store(power + band, compress(relative + 2e-5F));
        vec_store(whitened + band, compress(vec_load(whitened + band) + 0.05F));
    }

    float envelope[BAND_COUNT];
    bands_average(cues->bins.rows[BIN_CUE_ENVELOPE], envelope);
    for (size_t i = 0; i < CUE_VOICING - CUE_ENVELOPE; ++i) {
        cues->frame[CUE_ENVELOPE + i] = envelope[4 * i + 2];
    }
    for (size_t i = 0; i < CUE_LOW_LATENCY - CUE_VOICING; ++i) {
        const float* comb = cues->bins.rows[BIN_CUE_COMB] + i * VOICING_WIDTH;
        const float* ripple = cues->bins.rows[BIN_CUE_RIPPLE] + i * VOICING_WIDTH;
        cues->frame[CUE_VOICING + i] = 0.07F * KERNEL(array_dot)(comb, ripple, VOICING_WIDTH);
    }
}

void KERNEL(cues_update)(Cues* cues, const Analyser* analyser, bool low_latency) {
    const float amplitude =
        sqrtf(KERNEL(array_sum)(analyser->power + FIRST_LEVEL_BIN, LEVEL_BIN_COUNT));
    cues->age_frames += cues->age_frames < oldest_frames ? 1.0F : 0.0F;
    const float span_frames = cues->age_frames < level_frames ? cues->age_frames : level_frames;
    cues->level += (amplitude - cues->level) / span_frames;
    describe_bins(cues, analyser);
    describe_bands(cues, analyser);
    cues->frame[CUE_LOW_LATENCY] = low_latency ? 1.0F : 0.0F;
    cues->frame[CUE_YOUTH] = 30.0F / (30.0F + cues->age_frames);
}
