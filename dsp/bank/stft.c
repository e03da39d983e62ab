#include "stft.h"

#include <math.h>

static const double quarter_turn = 1.5707963267948966;

// A square-root Hann window's rise: 0 before sample 0, and 1 from sample `length` on.
static double rise(size_t index, size_t length) {
    return index < length ? sin(quarter_turn * ((double)index + 0.5) / (double)length) : 1.0;
}

static double analysis_shape(size_t index, size_t frame_length, size_t fall_length) {
    return rise(index, frame_length - fall_length) * rise(frame_length - 1 - index, fall_length);
}

// The product of the two windows is flat but for `taper_length` at each end, and adds up to 1 when
// it is repeated every `step_length`.
static void design(const Stft* stft, StftWindows* windows, size_t taper_length,
                   size_t step_length) {
    const size_t length = stft->frame_length;
    double energy = 0.0;
    double hop_energy[STFT_HOPS_PER_FRAME] = {0.0};
    for (size_t i = 0; i < length; ++i) {
        const double value = analysis_shape(i, length, taper_length);
        energy += value * value;
        hop_energy[(length - 1 - i) / stft->hop_length] += value * value;
    }
    for (size_t hop = 0; hop < STFT_HOPS_PER_FRAME; ++hop) {
        windows->hop_energy[hop] = (float)(hop_energy[hop] / energy);
    }
    const double density_scale = sqrt(2.0 / (energy * stft->bin_hz * (double)stft->fft_size));
    for (size_t i = 0; i < length; ++i) {
        windows->analysis[i] = (float)(density_scale * analysis_shape(i, length, taper_length));
    }

    const size_t start = length - windows->latency_frames;
    const size_t span = windows->latency_frames - (stft->hop_length - step_length);
    const double overlap_sum = (double)(span - taper_length) / (double)step_length;
    for (size_t i = 0; i < span; ++i) {
        const double root = rise(i, taper_length) * rise(span - 1 - i, taper_length);
        const double divisor = overlap_sum * (double)stft->fft_size;
        windows->synthesis[i] = (float)(root * root / divisor / windows->analysis[start + i]);
    }
}

bool stft_init(Stft* stft, double rate_hz, KernelLevel level) {
    *stft = (Stft){.level = level, .hop_length = 2 * (size_t)(rate_hz / 250.0)};
    stft->frame_length = STFT_HOPS_PER_FRAME * stft->hop_length;
    stft->fft_size = fft_good_size(stft->frame_length);
    stft->bin_count = stft->fft_size / 2 + 1;
    stft->bin_hz = rate_hz / (double)stft->fft_size;
    stft->windowed = buffers_take(&stft->buffers, stft->fft_size);
    stft->transformed = buffers_take(&stft->buffers, stft->fft_size);

    StftWindows* normal = &stft->windows[STFT_MODE_NORMAL];
    StftWindows* low = &stft->windows[STFT_MODE_LOW_LATENCY];
    normal->latency_frames = stft->frame_length;
    low->latency_frames = (size_t)(rate_hz / 100.0);
    for (size_t mode = 0; mode < STFT_MODE_COUNT; ++mode) {
        StftWindows* windows = &stft->windows[mode];
        windows->analysis = buffers_take(&stft->buffers, stft->frame_length);
        windows->synthesis = buffers_take(&stft->buffers, windows->latency_frames);
    }
    stft->fft = fft_new(stft->fft_size, level);
    if (stft->buffers.failed || stft->fft == NULL) {
        return false;
    }
    design(stft, normal, stft->frame_length / 2, stft->hop_length);
    design(stft, low, low->latency_frames - stft->hop_length, stft->hop_length / 2);
    return true;
}

void stft_release(Stft* stft) {
    fft_free(stft->fft);
    buffers_free(&stft->buffers);
}

size_t stft_spectrum_length(const Stft* stft) {
    return 2 * stft->bin_count + BUFFER_SLACK;
}

float stft_fill(const Stft* stft, StftMode mode, unsigned hop_bits) {
    float fill = 0.0F;
    for (unsigned hop = 0; hop < STFT_HOPS_PER_FRAME; ++hop) {
        if (((hop_bits >> hop) & 1U) != 0) {
            fill += stft->windows[mode].hop_energy[hop];
        }
    }
    return hop_bits == STFT_WHOLE_FRAME ? 1.0F : fill;
}

void stft_analyse(const Stft* stft, StftMode mode, const float* frame, float* spectrum) {
    const float* window = stft->windows[mode].analysis;
    KERNEL_CALL(stft->level, stft_window, window, frame, NULL, stft->frame_length, stft->windowed);
    fft_forward(stft->fft, stft->windowed, spectrum);
}

static void add_frame(const Stft* stft, StftMode mode, float* spectrum, const float* earlier,
                      float* overlap) {
    const StftWindows* windows = &stft->windows[mode];
    const size_t span = windows->latency_frames;
    const float* tail = stft->transformed + stft->frame_length - span;
    fft_inverse(stft->fft, spectrum, stft->transformed);
    KERNEL_CALL(stft->level, stft_window, windows->synthesis, tail, earlier, span, overlap);
}

void stft_synthesise(const Stft* stft, StftMode mode, float* spectrum, float* overlap) {
    add_frame(stft, mode, spectrum, overlap + stft->hop_length, overlap);
}

void stft_synthesise_halfway(const Stft* stft, float* spectrum, float* overlap) {
    float* second_half = overlap + stft->hop_length / 2;
    add_frame(stft, STFT_MODE_LOW_LATENCY, spectrum, second_half, second_half);
}
