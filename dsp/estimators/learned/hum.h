// Takes out mains hum between words. In an otherwise silent room, the network is slow to do so.
//
// Hum is told from rumble by its power, which is constant over whole periods.
#ifndef KALM_HUM_H
#define KALM_HUM_H

#include "speech/analyser.h"

enum {
    // 200 ms, after which the frames meet hum of 50 or 60 Hz in the same phase again.
    HUM_CYCLE_SPANS = 5,
};

// Starts zeroed.
typedef struct {
    float span_power;                      // of the bass, summed over this span's frames so far
    float earlier_powers[HUM_CYCLE_SPANS]; // the latest first
    unsigned span_frames;
    unsigned constant_span_count; // in a row
    unsigned held_frames;         // for so long, hum is taken to be there
} Hum;

// Takes in a frame. Under hum, raises the `removal` of bass that does not stand above the tracked
// noise. Real-time.
void hum_remove(Hum* hum, const Analyser* analyser, float* removal);

#endif
