// Takes a room's late reflections off one channel.
//
// They are predicted from the channel's own earlier frames. So is a held vowel, and so the room is
// measured first: dry speech can fall silent at once, and speech in a room cannot. Where sounds are
// seen to end quickly, nothing is taken.
#ifndef KALM_PREDICTOR_ROOM_H
#define KALM_PREDICTOR_ROOM_H

#include "taps.h"

enum {
    ROOM_LATE_HOPS = 6, // reflections count as late from about 50 ms on
    ROOM_FALL_STEP_COUNT = 32,
};

typedef struct {
    KernelLevel level;
    size_t bin_count;
    DelayLine line;
    Taps taps;
    bool has_learned;
    Prediction prediction;
    Bins error;
    float* precision;
    float* powers[ROOM_LATE_HOPS + 1]; // smoothed, the newest first
    // How often a band's level fell by each number of decibels within ROOM_LATE_HOPS.
    float falls[ROOM_FALL_STEP_COUNT];
    float fall_db;  // the quickest of those, but for a few
    float liveness; // from 0 for no room to 1
} Room;

// Takes its arrays from `buffers`.
void room_init(Room* room, size_t bin_count, KernelLevel level, Buffers* buffers);

// The rest is real-time. Reset comes first.
void room_reset(Room* room);

// Cleans a frame. `amount` is from 0 to 1.
void room_remove(Room* room, const Observation* observation, float amount);

// Writes the newest of `powers`.
KERNEL_DECLARE(void, room_follow, const Room* room, const Observation* observation);

// Writes `error` and `precision`, and takes a share of the prediction off the frame.
KERNEL_DECLARE(void, room_subtract, const Room* room, const Observation* observation, float share);

// Turns down the reflections that are left, which have `tail` times the oldest of `powers`.
KERNEL_DECLARE(void, room_suppress, const Room* room, const Observation* observation, float tail,
               float least_gain);

#endif
