#include "music.h"

#include <string.h>

// In hops of 8 ms.
enum {
    SETTLING_FRAMES = 24,
    HOLD_FRAMES = 125, // bridges a rest, or a moment of doubt
    FADE_IN_FRAMES = 12,
    FADE_OUT_FRAMES = 60,
};

static const float begins_above = 0.6F;
static const float goes_on_above = 0.35F;
static const float power_memory = 0.92F;
static const float floor_rise = 1.004F; // 2 dB a second
static const float unbounded_rise = 1e10F;

void music_init(MusicKeeper* keeper, size_t bin_count, KernelLevel level, Buffers* buffers) {
    *keeper = (MusicKeeper){.level = level, .bin_count = bin_count};
    keeper->smoothed_power = buffers_take(buffers, bin_count);
    keeper->floor = buffers_take(buffers, bin_count);
}

void music_reset(MusicKeeper* keeper) {
    keeper->frame_count = 0;
    keeper->hold_frames = 0;
    ramp_aim(&keeper->share, 0.0F, 0);
}

void music_take_over(MusicKeeper* keeper, const MusicKeeper* other) {
    keeper->frame_count = other->frame_count;
    keeper->hold_frames = other->hold_frames;
    keeper->share = other->share;
    memcpy(keeper->smoothed_power, other->smoothed_power, keeper->bin_count * sizeof(float));
    memcpy(keeper->floor, other->floor, keeper->bin_count * sizeof(float));
}

static void follow_floor(MusicKeeper* keeper, const float* power) {
    float memory = power_memory;
    float rise = keeper->hold_frames > 0 ? 1.0F : floor_rise;
    if (keeper->frame_count < SETTLING_FRAMES) {
        memory = 1.0F - 1.0F / (float)++keeper->frame_count;
        rise = unbounded_rise;
    }
    KERNEL_CALL(keeper->level, music_follow_floor, keeper, power, memory, rise);
}

void music_keep(MusicKeeper* keeper, bool is_on, const MusicFrame* frame) {
    if (!is_on && keeper->share.value <= 0.0F) {
        music_reset(keeper);
        return;
    }
    if (frame->probability > (keeper->hold_frames > 0 ? goes_on_above : begins_above)) {
        keeper->hold_frames = HOLD_FRAMES;
    } else if (keeper->hold_frames > 0) {
        --keeper->hold_frames;
    }
    if (frame->is_whole) {
        follow_floor(keeper, frame->power);
    }
    const bool spares = is_on && keeper->hold_frames > 0 && keeper->frame_count > 0;
    ramp_aim(&keeper->share, spares ? 1.0F : 0.0F,
             spares || !is_on ? FADE_IN_FRAMES : FADE_OUT_FRAMES);
    if (ramp_next(&keeper->share) > 0.0F) {
        KERNEL_CALL(keeper->level, music_spare, keeper, frame);
    }
}
