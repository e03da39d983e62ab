#include "base/simd.h"
#include "spectrum.h"

enum {
    SHOWN_COUNT = KALM_SPECTRUM_BAND_COUNT,
    PADDED_COUNT = (SHOWN_COUNT + 7) / 8 * 8,
};

// The four traces go through the bands together, which shares the finding of each band's bins.
typedef struct {
    float input[PADDED_COUNT];
    float output[PADDED_COUNT];
    float noise[PADDED_COUNT];
    float profile[PADDED_COUNT];
} Bands;

static float between(float low, float high, float share) {
    return low + share * (high - low);
}

static float gain_of(const SpectrumBins* bins, int k) {
    return 1.0F - between(bins->depth, bins->room_depth, bins->room_share[k]) * bins->removal[k];
}

static void interpolate(const SpectrumBins* bins, float centre, Bands* bands, int band) {
    const int k = (int)centre;
    const float share = centre - (float)k;
    const float low_gain = gain_of(bins, k);
    const float high_gain = gain_of(bins, k + 1);
    bands->input[band] = between(bins->power[k], bins->power[k + 1], share);
    bands->output[band] = between(low_gain * low_gain * bins->power[k],
                                  high_gain * high_gain * bins->power[k + 1], share);
    bands->noise[band] = between(bins->noise[k], bins->noise[k + 1], share);
    bands->profile[band] = between(bins->profile[k], bins->profile[k + 1], share);
}

// Goes down from `end`, so that a last, partial vector reaches into lower bins and not past the
// arrays. Bands of several bins lie well above bin 8.
static void average(const SpectrumBins* bins, int first, int end, Bands* bands, int band) {
    static const float masks[16] = {0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1};
    const int width = (int)VEC_WIDTH;
    const float scale = 1.0F / (float)(end - first);
    Vec input = vec_splat(0.0F);
    Vec output = input;
    Vec noise = input;
    Vec profile = input;
    for (int k = end - width; k > first - width; k -= width) {
        const Vec weight = scale * vec_load(masks + 8 + (k < first ? k - first : 0));
        const Vec power = weight * vec_load(bins->power + k);
        const Vec depth =
            bins->depth + (bins->room_depth - bins->depth) * vec_load(bins->room_share + k);
        const Vec gain = 1.0F - depth * vec_load(bins->removal + k);
        input += power;
        output += gain * gain * power;
        noise += weight * vec_load(bins->noise + k);
        profile += weight * vec_load(bins->profile + k);
    }
    bands->input[band] = vec_sum(input);
    bands->output[band] = vec_sum(output);
    bands->noise[band] = vec_sum(noise);
    bands->profile[band] = vec_sum(profile);
}

static void write_db(float* densities, int known_count, float* bands_db) {
    const Vec least = vec_splat(1e-16F);
    const Vec floor_db = vec_splat(KALM_SPECTRUM_FLOOR_DB);
    const int width = (int)VEC_WIDTH;
    for (int band = 0; band < known_count; band += width) {
        const Vec density = vec_load(densities + band);
        vec_store(densities + band,
                  vec_if_above(density, least, 4.3429448F * vec_log(density), floor_db));
    }
    for (int band = known_count; band < SHOWN_COUNT; ++band) {
        densities[band] = KALM_SPECTRUM_FLOOR_DB;
    }
    memcpy(bands_db, densities, SHOWN_COUNT * sizeof *bands_db);
}

// The mean over each band's bins. A band between two bins gets the line that joins them.
void KERNEL(spectrum_of_bins)(const SpectrumBins* given, KalmSpectrum* spectrum) {
    const SpectrumBins bins = *given; // a copy, which no store can alias
    const float half_step = exp2f(0.5F / KALM_SPECTRUM_BANDS_PER_OCTAVE);
    Bands bands = {0};
    float centre = KALM_SPECTRUM_LOWEST_HZ / bins.bin_hz;
    int first = (int)(centre / half_step) + 1;
    int count = 0;
    int profile_count = 0;
    for (; count < SHOWN_COUNT && centre < (float)(bins.count - 1); ++count) {
        const int top = (int)(centre * half_step) + 1;
        const int end = top < bins.count ? top : bins.count;
        if (end > first + 1) {
            average(&bins, first, end, &bands, count);
        } else {
            interpolate(&bins, centre, &bands, count);
        }
        profile_count += end < bins.profile_count || bins.profile_count == bins.count;
        first = top;
        centre *= half_step * half_step;
    }
    write_db(bands.input, bins.is_sounding ? count : 0, spectrum->input_db);
    write_db(bands.output, bins.is_sounding ? count : 0, spectrum->output_db);
    write_db(bands.noise, count, spectrum->noise_db);
    write_db(bands.profile, profile_count, spectrum->profile_db);
}
