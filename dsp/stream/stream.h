// Cuts a stream into hops, and takes each through the stages.
#ifndef KALM_STREAM_H
#define KALM_STREAM_H

#include "output/output.h"
#include "stereo/decisions.h"
#include "tones/tones.h"

typedef struct {
    size_t channel_count;
    Settings settings;
    KalmOptions options;
    Stft stft;
    History histories[KALM_MAX_CHANNELS];
    Tones tones[KALM_MAX_CHANNELS];
    float* spectra[KALM_MAX_CHANNELS]; // of the newest frame, as the suppressors see it
    float* scratch;                    // as long as a spectrum
    Profile* profile;
    bool was_learning;
    Predictor predictor;
    Decisions decisions;
    Output output;
    size_t hop_position;
    unsigned sounding_hops; // a bit for each hop that is not digital silence, the newest lowest
    Buffers buffers;
} Stream;

// Returns false when out of memory. stream_release follows either way. A stream is never moved.
bool stream_init(Stream* stream, double rate_hz, size_t channel_count, const KalmOptions* options);
void stream_release(Stream* stream);

// The rest is real-time. Reset keeps the settings and the profile.
void stream_reset(Stream* stream);
void stream_set(Stream* stream, const Settings* settings);

void stream_process(Stream* stream, const float* const* inputs, float* const* outputs,
                    size_t frame_count);

// The power density of the last frame with its tones, as the mean over the channels. It lasts
// until the next call or the next input.
const float* stream_input_power(const Stream* stream);

// Copies samples, turning NaN, Inf and anything whose square could overflow into silence.
KERNEL_DECLARE(void, stream_admit, const float* input, size_t count, float* admitted);

// values = minuend - values.
KERNEL_DECLARE(void, stream_subtract_from, const float* minuend, size_t count, float* values);

#endif
