// Synthesises what is to be removed, and mixes the output at one of three delays.
//
// The output is a weighted sum of the delayed input, the noise, and the spill, which is bleed and
// reverberation. So with nothing removed it is the input to the bit. Each delay has its own path,
// and only one runs, except while the output fades to another.
#ifndef KALM_OUTPUT_H
#define KALM_OUTPUT_H

#include "bank/history.h"
#include "bank/stft.h"
#include "base/ramp.h"
#include "kalm.h"
#include "predictor/predictor.h"
#include "reduction.h"

typedef enum {
    PATH_NORMAL,
    PATH_LOW_LATENCY,
    PATH_LOOK_AHEAD,
    PATH_COUNT,
} PathKind;

typedef struct {
    StftMode mode;
    size_t lag_hops; // its frames end so long before the newest
    size_t latency_frames;
    float* noise[KALM_MAX_CHANNELS]; // both are overlaps, as for stft_synthesise
    float* spill[KALM_MAX_CHANNELS];
    unsigned spill_hops; // for which the spill may still be other than 0
    unsigned hop_count;  // since it started, up to a frame's worth; 0 while it does not run
    Ramp share;          // of the output
} Path;

typedef struct {
    const Stft* stft;
    const History* histories;
    size_t channel_count;
    Path paths[PATH_COUNT];
    PathKind wanted;
    Ramp input_gain;
    Ramp noise_gain;
    Ramp spill_gain;
    uint32_t ramp_frames;
    bool started;
    HopEnergies played; // smoothed
    float* spectrum;
    float* spill_spectrum;
    // At low latency: the share of each bin that the predictor took off the newest frame, and the
    // share that it took of what the cancelling of bleed had left.
    float* predicted_shares[KALM_MAX_CHANNELS];
    float* remaining_shares[KALM_MAX_CHANNELS];
} Output;

// What a hop's end has brought.
typedef struct {
    unsigned sounding_hops;          // a bit for each, the newest lowest
    float* const* spectra;           // of the newest frame, in the wanted path's mode; destroyed
    const Predictor* predictor;      // which has cleaned them
    const float* const* removals;    // for each channel, as in Suppressor
    const float* const* room_shares; // likewise, or NULL
} OutputHop;

// Keeps the pointers, and takes its arrays from `buffers`. `scratch` is as long as a spectrum.
void output_init(Output* output, const Stft* stft, const History* histories, size_t channel_count,
                 size_t look_ahead_hops, uint32_t ramp_frames, float* scratch, Buffers* buffers);

// The rest is real-time. Changes are faded in, except before the first frame after a reset.
void output_reset(Output* output);
void output_choose(Output* output, PathKind kind);
void output_set_gains(Output* output, float input_gain, float noise_gain, float spill_gain);

// Called when a hop has been mixed, before the histories move on.
void output_measure_hop(Output* output);

void output_finish_hop(Output* output, const OutputHop* hop);

// Called in the middle of a hop if the first says so. The spectra are of the low-latency frames
// that end there.
bool output_wants_halfway(const Output* output);
void output_pass_halfway(Output* output, const OutputHop* hop);

// Writes `count` frames to each output from `offset` on. They lie within the incoming hop, from
// `position` on.
void output_mix(Output* output, size_t position, float* const* outputs, size_t offset,
                size_t count);

#endif
