// `bleed` for more microphones than the stereo plugin has. The library's stage predicts each from
// the others, ahead of a mono instance for each.
#ifndef KALM_RENDER_MICROPHONES_H
#define KALM_RENDER_MICROPHONES_H

#include "audio/reader.h"
#include "core/rack.h"

typedef struct Microphones Microphones;

// The rack has 2 to KALM_MAX_MICROPHONES channels, has reported its latency, and must outlive it.
Microphones* microphones_new(Rack* rack, double rate_hz);

// Accepts NULL.
void microphones_free(Microphones* microphones);

// Lets the stage learn from the next seconds of the input, which the caller then rewinds.
void microphones_prime(Microphones* microphones, Reader* input, double seconds);

// As rack_run, and later than the rack alone by this much.
void microphones_run(Microphones* microphones, const double* input, double* output,
                     size_t frame_count);
size_t microphones_latency_frames(const Microphones* microphones);

#endif
