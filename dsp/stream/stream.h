// Cuts a stream into frames for the suppressor, and mixes the output.
//
// The filter bank synthesises the noise, not the speech. The output is the delayed input times one
// gain plus that noise times another, so with nothing removed it is the input to the bit.
#ifndef KALM_STREAM_H
#define KALM_STREAM_H

#include "ramp.h"
#include "stft.h"
#include "suppressor.h"

// One latency mode's synthesis. Both run only while the output fades from one to the other.
typedef struct {
    float* overlap[KALM_MAX_CHANNELS];
    unsigned hop_count; // since it started, up to a frame's worth
} Lane;

typedef struct {
    size_t channel_count;
    Stft stft;
    Suppressor suppressor;
    float* history[KALM_MAX_CHANNELS]; // the last frame, then the hop that is coming in
    float* spectra[KALM_MAX_CHANNELS];
    size_t hop_position;
    unsigned sounding_hops; // a bit for each hop of the frame, the newest lowest
    Lane lanes[STFT_MODE_COUNT];
    StftMode mode;
    Ramp low_latency_share;
    Ramp input_gain;
    Ramp noise_gain;
    uint32_t ramp_frames;
    bool started;
    Buffers buffers;
} Stream;

// Returns false when out of memory. stream_release follows either way.
bool stream_init(Stream* stream, double rate_hz, size_t channel_count, const KalmOptions* options);
void stream_release(Stream* stream);

// The rest is real-time. Changes are faded in, except before the first frame after a reset.
void stream_reset(Stream* stream);
void stream_set_mode(Stream* stream, StftMode mode);
void stream_set_gains(Stream* stream, float input_gain, float noise_gain);

void stream_process(Stream* stream, const float* const* inputs, float* const* outputs,
                    size_t frame_count);

// Copies samples, turning NaN, Inf and anything whose square could overflow into silence.
KERNEL_DECLARE(void, stream_admit, const float* input, size_t count, float* admitted);

// output = input_gain * input + noise_gain * noise, rounded alike whatever the count.
KERNEL_DECLARE(void, stream_mix, const float* input, float input_gain, const float* noise,
               float noise_gain, size_t count, float* output);

#endif
