// Synthesises the noise at each of the three delays, and mixes the output.
//
// The output is the delayed input times one gain plus that noise times another, so with nothing
// removed it is the input to the bit. Only one lane runs, except while the output fades to another.
#ifndef KALM_LANES_H
#define KALM_LANES_H

#include "bank/history.h"
#include "bank/stft.h"
#include "base/ramp.h"
#include "kalm.h"
#include "reduction.h"

typedef enum {
    LANE_NORMAL,
    LANE_LOW_LATENCY,
    LANE_LOOK_AHEAD,
    LANE_COUNT,
} LaneKind;

typedef struct {
    StftMode mode;
    size_t lag_hops; // its frames end so long before the newest
    size_t latency_frames;
    float* overlap[KALM_MAX_CHANNELS];
    unsigned hop_count; // since it started, up to a frame's worth; 0 while it does not run
    Ramp share;         // of the output
} Lane;

typedef struct {
    const Stft* stft;
    const History* histories;
    size_t channel_count;
    Lane lanes[LANE_COUNT];
    LaneKind wanted;
    Ramp input_gain;
    Ramp noise_gain;
    uint32_t ramp_frames;
    bool started;
    HopEnergies played; // smoothed
    float* spectrum;
} Lanes;

// What a hop's end has brought.
typedef struct {
    unsigned sounding_hops;       // a bit for each, the newest lowest
    float* const* spectra;        // of the newest frame, in the wanted lane's mode; destroyed
    const float* const* removals; // for each channel
} LaneInput;

// Keeps the pointers, and takes its arrays from `buffers`. `scratch` is as long as a spectrum.
void lanes_init(Lanes* lanes, const Stft* stft, const History* histories, size_t channel_count,
                size_t look_ahead_hops, uint32_t ramp_frames, float* scratch, Buffers* buffers);

// The rest is real-time. Changes are faded in, except before the first frame after a reset.
void lanes_reset(Lanes* lanes);
void lanes_choose(Lanes* lanes, LaneKind kind);
void lanes_set_gains(Lanes* lanes, float input_gain, float noise_gain);

// Called when a hop has been mixed, before the histories move on.
void lanes_measure_hop(Lanes* lanes);

void lanes_finish_hop(Lanes* lanes, const LaneInput* input);

// Called in the middle of each hop, where input->spectra is not read.
void lanes_pass_halfway(Lanes* lanes, const LaneInput* input);

// Writes `count` frames to each output from `offset` on. They lie within the incoming hop, from
// `position` on.
void lanes_mix(Lanes* lanes, size_t position, float* const* outputs, size_t offset, size_t count);

#endif
