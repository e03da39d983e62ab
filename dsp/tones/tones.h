// Finds one channel's steady tones and its DC offset, and predicts them with no delay.
//
// For each run of input call tones_estimate, and analyse the input less that estimate. After the
// run that completes a hop, silent or not, call tones_update. How a hop is cut into runs changes
// no bit. A Tones takes some 64 KiB, so keep it off the stack.
#ifndef KALM_TONES_H
#define KALM_TONES_H

#include "offset.h"
#include "settings.h"
#include "tone_set.h"

typedef struct {
    Bank bank;
    Offset offset;
    Finder finder;
    ToneSet set;
    float* estimate;   // of the present hop
    float* prediction; // the same, with the tones that are still on trial
    float* residual;   // the last frame less its prediction, kept while any tone is tracked
    float* windowed;
    float* window;
    float* scratch;
    float loudness; // the smoothed power of the input less the estimate
    float least_loudness;
    float subtracted_offset; // its mean over the present hop
    bool is_idle;            // the estimate and the prediction are all zero
    size_t position;         // within the hop
    size_t zero_run;         // silent samples up to that position
    uint32_t hop_count;      // since the last digital silence
    uint32_t start_hops;     // that sounded since the reset, counted only at first
    uint32_t silent_hops;
    Buffers buffers;
} Tones;

// A hop is about 8 ms and of even length. `bin_hz` is the spacing of the spectra to come, whose
// frames are four hops long. Returns false when out of memory. tones_release follows either way.
bool tones_init(Tones* tones, double rate_hz, size_t hop_length, double bin_hz, KernelLevel level);
void tones_release(Tones* tones);

// The rest is real-time, and takes finite samples of at most 1e6.
void tones_reset(Tones* tones);

// Writes the steady part of the next `count` samples, which lie within one hop. It is exactly 0
// while nothing is cancelled, and from half a millisecond into digital silence.
void tones_estimate(Tones* tones, const float* input, size_t count, float* estimate);

// `hop` is the input of the hop just completed, before cancelling. `spectrum` is that of the frame
// which ends with it, after cancelling: interleaved, scaled as a power density, under any smooth
// window. It is not read if the hop is silent, and may then be NULL. Both have BUFFER_SLACK.
void tones_update(Tones* tones, const float* hop, const float* spectrum,
                  const TonesSettings* settings);

// Writes up to `capacity` of the tones that are being cancelled, and returns how many. The offset
// is not among them.
size_t tones_list(const Tones* tones, KalmTone* list, size_t capacity);

#endif
