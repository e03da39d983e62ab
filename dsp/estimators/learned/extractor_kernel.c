#include "extractor.h"

#include "base/array.h"
#include "base/simd.h"

enum {
    // About 125 Hz to 4 kHz, which every rate has.
    FIRST_LEVEL_BIN = 4,
    LEVEL_BIN_COUNT = 124,
    // Zeros on either side of an array, for its ends' neighbours.
    MARGIN = 8,
};

static const float level_frames = 250.0F;
static const float oldest_frames = 1000.0F;
static const float warm_up_frames = 30.0F;
static const float least_power = 1e-30F;

// A product of two complex numbers, summed over the channels, and the most that it could be.
typedef struct {
    SplitSpectrum product;
    float bound[CELL_BIN_COUNT];
} Turn;

// Brings ratios of -17 to +17 dB to -1 to 1.
static Vec compress(Vec ratio) {
    return 0.25F * vec_log(ratio);
}

static void describe_powers(const Extractor* extractor, const Analyser* analyser,
                            FrameFeatures* frame) {
    float padded[MARGIN + CELL_COUNT + MARGIN] = {0.0F};
    float* power = padded + MARGIN;
    float first_pass[CELL_COUNT];
    float envelope[CELL_COUNT];
    cells_average(analyser->power, extractor->present_count, 0.0F, power);
    cells_average(analyser->whitened, extractor->present_count, 1.0F, frame->whitened);
    cells_average(analyser->first_pass, extractor->present_count, 0.0F, first_pass);
    cells_average(analyser->envelope.power, extractor->present_count, 1.0F, envelope);
    const float scale =
        50.0F * LEVEL_BIN_COUNT / (extractor->level * extractor->level + least_power);
    CellFeatures* out = &frame->cells;
    for (size_t c = 0; c < CELL_COUNT; c += VEC_WIDTH) {
        const Vec relative = vec_at_most(scale * vec_load(power + c), 1e6F);
        const Vec ripple = (vec_load(power + c) + least_power) /
                           (0.2F * vec_load_sum_of_five(power + c) + least_power);
        const Vec comb =
            c < HARMONICS_BIN_COUNT ? vec_load(analyser->harmonics.comb + c) : vec_splat(0.0F);
        vec_store(CELL_FEATURE(out, FEATURE_POWER, c), compress(relative + 1e-5F));
        vec_store(CELL_FEATURE(out, FEATURE_WHITENED, c),
                  compress(vec_load(frame->whitened + c) + 0.05F));
        vec_store(CELL_FEATURE(out, FEATURE_FIRST_PASS, c),
                  compress(vec_load(first_pass + c) + 0.02F));
        vec_store(CELL_FEATURE(out, FEATURE_ENVELOPE, c), compress(vec_load(envelope + c)));
        vec_store(CELL_FEATURE(out, FEATURE_COMB, c), 4.0F * comb);
        vec_store(CELL_FEATURE(out, FEATURE_RIPPLE, c), 0.5F * vec_log(ripple + 0.1F));
    }
}

static void add_to_turn(Turn* turn, size_t k, bool is_first, Vec real, Vec imaginary, Vec bound) {
    if (!is_first) {
        real += vec_load(turn->product.real + k);
        imaginary += vec_load(turn->product.imaginary + k);
        bound += vec_load(turn->bound + k);
    }
    vec_store(turn->product.real + k, real);
    vec_store(turn->product.imaginary + k, imaginary);
    vec_store(turn->bound + k, bound);
}

static void add_channel(Extractor* extractor, const float* spectrum, size_t channel, Turn* time,
                        Turn* pitch) {
    const size_t count = cell_first_bin(extractor->present_count);
    float reals[MARGIN + CELL_BIN_COUNT + MARGIN] = {0.0F};
    float imaginaries[MARGIN + CELL_BIN_COUNT + MARGIN] = {0.0F};
    for (size_t k = 0; k <= count; ++k) {
        reals[MARGIN + k] = spectrum[2 * k];
        imaginaries[MARGIN + k] = spectrum[2 * k + 1];
    }
    SplitSpectrum* expected = &extractor->expected[channel];
    for (size_t k = 0; k < count; k += VEC_WIDTH) {
        const float* re = reals + MARGIN + k;
        const float* im = imaginaries + MARGIN + k;
        const Vec x = vec_load(re);
        const Vec y = vec_load(im);
        const Vec power = x * x + y * y;

        // Y(k + 1) Y*(k) + Y(k) Y*(k - 1).
        const Vec x_below = vec_load(re - 1);
        const Vec y_below = vec_load(im - 1);
        const Vec x_above = vec_load(re + 1);
        const Vec y_above = vec_load(im + 1);
        const Vec around =
            x_below * x_below + y_below * y_below + x_above * x_above + y_above * y_above;
        const Vec along = x * (x_above + x_below) + y * (y_above + y_below);
        const Vec across = x * (y_above - y_below) - y * (x_above - x_below);
        add_to_turn(time, k, channel == 0,
                    along * extractor->centring[0] - across * extractor->centring[1],
                    along * extractor->centring[1] + across * extractor->centring[0],
                    power + 0.5F * around);

        const Vec u = vec_load(expected->real + k);
        const Vec v = vec_load(expected->imaginary + k);
        add_to_turn(pitch, k, channel == 0, x * u + y * v, y * u - x * v,
                    0.5F * (power + u * u + v * v));
        const Vec cosine = vec_load(extractor->hop_turn.real + k);
        const Vec sine = vec_load(extractor->hop_turn.imaginary + k);
        vec_store(expected->real + k, x * cosine - y * sine);
        vec_store(expected->imaginary + k, x * sine + y * cosine);
    }
}

static void describe_turn(const Extractor* extractor, const Turn* turn, CellFeature cosine,
                          CellFeatures* out) {
    float real[CELL_COUNT];
    float imaginary[CELL_COUNT];
    float bound[CELL_COUNT];
    cells_average(turn->product.real, extractor->present_count, 0.0F, real);
    cells_average(turn->product.imaginary, extractor->present_count, 0.0F, imaginary);
    cells_average(turn->bound, extractor->present_count, 0.0F, bound);
    // Far below the level, the phase is that of rounding errors.
    const float faintest = 1e-9F * extractor->level * extractor->level + least_power;
    for (size_t c = 0; c < CELL_COUNT; c += VEC_WIDTH) {
        const Vec scale = 1.0F / (vec_load(bound + c) + faintest);
        vec_store(CELL_FEATURE(out, cosine, c), scale * vec_load(real + c));
        vec_store(CELL_FEATURE(out, cosine + 1, c), scale * vec_load(imaginary + c));
    }
}

void KERNEL(extractor_update)(Extractor* extractor, const Analyser* analyser,
                              const FeatureSource* source, FrameFeatures* frame) {
    const float amplitude =
        sqrtf(KERNEL(array_sum)(analyser->power + FIRST_LEVEL_BIN, LEVEL_BIN_COUNT));
    extractor->age_frames += extractor->age_frames < oldest_frames ? 1.0F : 0.0F;
    const float span_frames =
        extractor->age_frames < level_frames ? extractor->age_frames : level_frames;
    extractor->level += (amplitude - extractor->level) / span_frames;
    describe_powers(extractor, analyser, frame);

    Turn time;
    Turn pitch;
    for (size_t channel = 0; channel < source->channel_count; ++channel) {
        add_channel(extractor, source->spectra[channel], channel, &time, &pitch);
    }
    describe_turn(extractor, &time, FEATURE_TIME_COSINE, &frame->cells);
    describe_turn(extractor, &pitch, FEATURE_PITCH_COSINE, &frame->cells);

    memset(frame->conditions, 0, sizeof frame->conditions);
    frame->conditions[CONDITION_LOW_LATENCY] = source->low_latency ? 1.0F : 0.0F;
    frame->conditions[CONDITION_WARM_UP] =
        warm_up_frames / (warm_up_frames + extractor->age_frames);
    frame->conditions[CONDITION_NOISE_TYPE + source->noise_type] = 1.0F;
    frame->conditions[CONDITION_DEREVERB] = source->dereverb;
}
