#include "spectrum.h"

#include "check.h"

#include <fftw3.h>
#include <math.h>

static const double pi = 3.141592653589793;

static double power_of(const fftwf_complex bin) {
    return (double)bin[0] * bin[0] + (double)bin[1] * bin[1];
}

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
            const double power = power_of(bins[bin]);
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

Clip spectrum_ideal_wiener(Clip speech, Clip noise) {
    enum {
        SIZE = 512,
        HOP = SIZE / 4,
        BINS = SIZE / 2 + 1
    };
    CHECK(speech.rate_hz == 16000.0 && speech.frame_count <= noise.frame_count);
    const Clip output = clip_like(speech);
    const float* sources[] = {speech.channels[0], noise.channels[0]};
    float window[SIZE];
    float frame[SIZE];
    fftwf_complex bins[2][BINS];
    fftwf_plan forward[] = {fftwf_plan_dft_r2c_1d(SIZE, frame, bins[0], FFTW_ESTIMATE),
                            fftwf_plan_dft_r2c_1d(SIZE, frame, bins[1], FFTW_ESTIMATE)};
    fftwf_plan inverse = fftwf_plan_dft_c2r_1d(SIZE, bins[0], frame, FFTW_ESTIMATE);
    for (size_t i = 0; i < SIZE; i++) {
        window[i] = (float)sin(pi * (double)i / SIZE);
    }
    for (size_t start = 0; start + SIZE <= speech.frame_count; start += HOP) {
        for (size_t source = 0; source < 2; source++) {
            for (size_t i = 0; i < SIZE; i++) {
                frame[i] = window[i] * sources[source][start + i];
            }
            fftwf_execute(forward[source]);
        }
        for (size_t bin = 0; bin < BINS; bin++) {
            const double wanted = power_of(bins[0][bin]);
            const float gain = (float)(wanted / (wanted + power_of(bins[1][bin]) + 1e-30));
            bins[0][bin][0] = gain * (bins[0][bin][0] + bins[1][bin][0]);
            bins[0][bin][1] = gain * (bins[0][bin][1] + bins[1][bin][1]);
        }
        fftwf_execute(inverse);
        for (size_t i = 0; i < SIZE; i++) {
            output.channels[0][start + i] += window[i] * frame[i] / (2.0F * SIZE);
        }
    }
    fftwf_destroy_plan(forward[0]);
    fftwf_destroy_plan(forward[1]);
    fftwf_destroy_plan(inverse);
    return output;
}
