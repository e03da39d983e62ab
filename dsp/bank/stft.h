// The filter bank: windowed transforms every 8 ms, and their overlap-add.
#ifndef KALM_STFT_H
#define KALM_STFT_H

#include "base/buffers.h"
#include "base/fft.h"
#include "base/kernels.h"

#define STFT_HOP_SECONDS 0.008F

enum {
    STFT_HOPS_PER_FRAME = 4,
    STFT_WHOLE_FRAME = (1U << STFT_HOPS_PER_FRAME) - 1, // a bit for each hop, the newest lowest
};

// Both modes analyse 32 ms at the same hop, so all that follows is the same for both.
typedef enum {
    STFT_MODE_NORMAL,
    STFT_MODE_LOW_LATENCY,
    STFT_MODE_COUNT,
} StftMode;

typedef struct {
    float* analysis;       // frame_length long, scaled so that bins give a power density
    float* synthesis;      // for the last latency_frames of the frame
    size_t latency_frames; // of a stream that plays each finished hop during the next
    // The share of the analysis window's energy that lies in each hop, the newest first.
    float hop_energy[STFT_HOPS_PER_FRAME];
} StftWindows;

typedef struct {
    KernelLevel level;
    size_t hop_length;
    size_t frame_length;
    size_t fft_size;
    size_t bin_count;
    double bin_hz;
    StftWindows windows[STFT_MODE_COUNT];
    Fft* fft;
    float* windowed;
    float* transformed;
    Buffers buffers;
} Stft;

// Returns false when out of memory. stft_release follows either way.
bool stft_init(Stft* stft, double rate_hz, KernelLevel level);
void stft_release(Stft* stft);

// The rest is real-time, on arrays from buffers.h. A spectrum is 2 * bin_count floats, with
// BUFFER_SLACK more for the vector kernels.
size_t stft_spectrum_length(const Stft* stft);

// The share of the analysis window's energy that lies in some of a frame's hops.
float stft_fill(const Stft* stft, StftMode mode, unsigned hop_bits);

void stft_analyse(const Stft* stft, StftMode mode, const float* frame, float* spectrum);

// Moves `overlap` (frame_length + hop_length floats) on by one hop and adds the spectrum's frame,
// which finishes its first hop_length samples; at low latency, half of them. Destroys the spectrum.
void stft_synthesise(const Stft* stft, StftMode mode, float* spectrum, float* overlap);

// Finishes the other half, from the low-latency frame that ends half a hop later. Samples near a
// frame's end are filtered badly, for want of what follows them; this way none is used.
void stft_synthesise_halfway(const Stft* stft, float* spectrum, float* overlap);

// power = the mean over channels of each bin's squared magnitude.
KERNEL_DECLARE(void, stft_power, float* const* spectra, size_t channel_count, size_t bin_count,
               float* power);

KERNEL_DECLARE(void, stft_scale, float* spectrum, const float* factors, size_t bin_count);

// target = window * source + addend, where addend may be NULL or lie at or ahead of target.
KERNEL_DECLARE(void, stft_window, const float* window, const float* source, const float* addend,
               size_t count, float* target);

#endif
