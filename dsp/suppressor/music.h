// Spares music: while it plays, no more is removed than the steady noise accounts for.
#ifndef KALM_MUSIC_H
#define KALM_MUSIC_H

#include "base/buffers.h"
#include "base/kernels.h"
#include "base/ramp.h"

typedef struct {
    KernelLevel level;
    size_t bin_count;
    unsigned frame_count;  // since the reset, until the floor has settled
    unsigned hold_frames;  // for which music still counts as playing
    Ramp share;            // how far it is being spared, from 0 to 1
    float* smoothed_power; // over about a tenth of a second
    float* floor;          // the least of that; it rises only between pieces
} MusicKeeper;

// Takes its arrays from `buffers`.
void music_init(MusicKeeper* keeper, size_t bin_count, KernelLevel level, Buffers* buffers);

// The rest is real-time.
void music_reset(MusicKeeper* keeper);

// Carries on from where another keeper is.
void music_take_over(MusicKeeper* keeper, const MusicKeeper* other);

// One frame. `power` is of the frame that the removal is for.
typedef struct {
    const float* power;
    bool is_whole;     // with no digital silence in it
    float probability; // that music is playing
    float* removal;    // these two are lowered while it is
    float* room_share;
} MusicFrame;

// Does no work once it is off and has faded out.
void music_keep(MusicKeeper* keeper, bool is_on, const MusicFrame* frame);

// The floor is multiplied by `rise`, and then held below the smoothed power.
KERNEL_DECLARE(void, music_follow_floor, const MusicKeeper* keeper, const float* power,
               float memory, float rise);
KERNEL_DECLARE(void, music_spare, const MusicKeeper* keeper, const MusicFrame* frame);

#endif
