#include "spectrum.h"

#include "base/simd.h"

static float density_db(float density) {
    const float least = 1e-16F;
    return density > least ? 4.3429448F * vec_log(density) : KALM_SPECTRUM_FLOOR_DB;
}

// The mean over each band's bins. A band between two bins gets the line that joins them.
static void read_bands(const float* bins, size_t bin_count, double bin_hz, float* bands_db) {
    const float half_step = exp2f(0.5F / KALM_SPECTRUM_BANDS_PER_OCTAVE);
    float centre = KALM_SPECTRUM_LOWEST_HZ / (float)bin_hz;
    for (size_t band = 0; band < KALM_SPECTRUM_BAND_COUNT; ++band) {
        const size_t below = (size_t)centre;
        const size_t first = (size_t)(centre / half_step) + 1;
        const size_t top = (size_t)(centre * half_step) + 1;
        const size_t end = top < bin_count ? top : bin_count;
        float density = 0.0F;
        if (end > first + 1) {
            for (size_t k = first; k < end; ++k) {
                density += bins[k];
            }
            density /= (float)(end - first);
        } else if (below + 1 < bin_count) {
            density = bins[below] + (centre - (float)below) * (bins[below + 1] - bins[below]);
        }
        bands_db[band] = density_db(density);
        centre *= half_step * half_step;
    }
}

void spectrum_read(const Stream* stream, float depth, KalmSpectrum* spectrum) {
    const Suppressor* suppressor = &stream->suppressor;
    const Analyser* analyser = &suppressor->analyser;
    const size_t count = stream->sounding_hops != 0 ? analyser->bin_count : 0;
    for (size_t k = 0; k < count; ++k) {
        const float gain = 1.0F - depth * suppressor->removal[k];
        analyser->scratch[k] = gain * gain * analyser->power[k];
    }
    size_t known_count = 0;
    const float* profile = profile_density(suppressor->profile, &known_count);
    const double bin_hz = suppressor->bin_hz;
    read_bands(analyser->power, count, bin_hz, spectrum->input_db);
    read_bands(analyser->scratch, count, bin_hz, spectrum->output_db);
    read_bands(analyser->tracker.noise, analyser->bin_count, bin_hz, spectrum->noise_db);
    read_bands(profile, profile != NULL ? known_count : 0, bin_hz, spectrum->profile_db);
}
