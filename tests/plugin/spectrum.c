#include "spectrum.h"

#include "check.h"

#include <fftw3.h>
#include <math.h>

static const double pi = 3.141592653589793;

void spectrum_measure(Spectrum* spectrum, Clip clip) {
    const size_t hop = (size_t)(0.016 * clip.rate_hz);
    const size_t size = 2 * hop;
    CHECK(hop < SPECTRUM_MAX_BINS && clip.frame_count >= size);
    *spectrum = (Spectrum){.bin_count = hop + 1, .bin_hz = clip.rate_hz / (double)size};
    float window[2 * SPECTRUM_MAX_BINS];
    float frame[2 * SPECTRUM_MAX_BINS];
    fftwf_complex bins[SPECTRUM_MAX_BINS];
    fftwf_plan plan = fftwf_plan_dft_r2c_1d((int)size, frame, bins, FFTW_ESTIMATE);
    for (size_t i = 0; i < size; i++) {
        window[i] = (float)(0.5 - 0.5 * cos(pi * (double)i / (double)hop));
    }
    const size_t frame_count = clip.frame_count / hop - 1;
    for (size_t index = 0; index < frame_count; index++) {
        for (size_t i = 0; i < size; i++) {
            frame[i] = window[i] * clip.channels[0][index * hop + i];
        }
        fftwf_execute(plan);
        for (size_t bin = 0; bin <= hop; bin++) {
            const double power =
                (double)bins[bin][0] * bins[bin][0] + (double)bins[bin][1] * bins[bin][1];
            spectrum->mean[bin] += power / (double)frame_count;
            spectrum->mean_square[bin] += power * power / (double)frame_count;
        }
    }
    fftwf_destroy_plan(plan);
}

double spectrum_band_db(const Spectrum* spectrum, double low_hz, double high_hz) {
    double power = 0.0;
    for (size_t bin = 0; bin < spectrum->bin_count; bin++) {
        const double centre_hz = (double)bin * spectrum->bin_hz;
        power += centre_hz >= low_hz && centre_hz < high_hz ? spectrum->mean[bin] : 0.0;
    }
    return 10.0 * log10(power);
}

double spectrum_kurtosis(const Spectrum* spectrum) {
    double sum = 0.0;
    for (size_t bin = 1; bin + 1 < spectrum->bin_count; bin++) {
        sum += spectrum->mean_square[bin] / (spectrum->mean[bin] * spectrum->mean[bin]);
    }
    return sum / (double)(spectrum->bin_count - 2);
}
